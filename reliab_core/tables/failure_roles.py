"""The headers under which failure data comes, in English and Russian."""

from reliab_core.tables.headers import Role

# Outages that are planned or that clear by themselves are not failures, and a bound is not the estimate.
_NOT_FAILURES = (
    r"temp|temporary|tran|transient|momentary|planned|scheduled|maint\w*|lower|upper|low|high|max|std|sd|source"
    r"|планов\w*|неустойчив\w*|нижн\w*|верхн\w*"
)
_LAMBDA = r"(?:λ|lambda|лямбда)(?: ?[0iоo])?"

NAME_ROLE = Role(
    "name",
    r"(?:(?:component|element|item|equipment|asset|part|device|event|basic event) )?(?:name|id|uid|tag)"
    r"|component|element|item|equipment|asset|device|part|basic event|event|tag (?:no|number)|part (?:no|number)"
    r"|(?:наименование|название|имя|обозначение)(?: \w+)?|элемент|компонент|оборудование|узел",
    loose="uid|name",
)
FIGURE_ROLES = (
    Role(
        "failure_rate",
        rf"(?:(?:base|mean|annual|annualized|annualised) )?(?:failure|fail|fault|hazard) (?:rates?|frequency)"
        rf"(?: {_LAMBDA})?"
        rf"|{_LAMBDA}(?: failure rate)?|rate(?= \w)|fits?(?: rate)?|fpmh|failures per (?:unit )?\w+"
        rf"|(?:интенсивность|частота|параметр потока) отказов(?: {_LAMBDA}| ω)?",
        loose=rf"(?:fail\w*|fault|outage|out|trip) ?(?:rates?|freq\w*)|{_LAMBDA}|(?:λ|lambda) ?(?:du|p)|pfh"
        r"|^rate$|^freq\w*|afr|fr|fits?|fpmh"
        r"|интенсивность|частота отказ\w*|ω",
        avoid=rf"{_NOT_FAILURES}|forced|repair|units?$|min|minimum|maximum|safe|spurious|test|demand"
        r"|восстановлени\w*|м[иа][нк]с?имальн\w*",
    ),
    Role(
        "mttf",
        r"mean time to fail(?:ure)?(?: mttf)?|(?:средняя )?наработка до отказа",
        loose="mttf|mttfd",
        avoid=_NOT_FAILURES,
    ),
    Role(
        "mtbf",
        r"mean time between failures?(?: mtbf)?|mean up time"
        r"|(?:средняя )?наработка (?:на отказ|между отказами)(?: [тt] ?[оo0]?)?"
        r"|среднее время (?:безотказной работы|между отказами)",
        loose="mtbf|наработка на отказ",
        avoid=_NOT_FAILURES,
    ),
    Role(
        "failures",
        r"(?:(?:number|no|num|n|count)(?: of)? )?(?:failures|faults)|failed|failure count"
        r"|(?:число|количество) отказов|отказы",
    ),
    Role(
        "exposure",
        r"exposure time|(?:total |cumulative )?(?:operating|operational|service|running|observation|observed|unit)"
        r" (?:time|period|hours|days|years)"
        r"|time in service|(?:суммарная )?наработка|(?:время|период) (?:наблюдения|работы|эксплуатации)",
        loose=r"^[^\W\d]+ (?:hours|days|years)$|^(?:hours|days|years)(?: observed| in service)?$|exposure"
        "|time in service",
        avoid="repair|down|downtime|outage|mttr|age|life|per|test|interval|duration|mtbf|mttf",
    ),
    Role(
        "quantity",
        r"(?:number|no) of (?!demands|starts|tests)\w+|population|qty|count|кол во|(?:число|количество) "
        "(?:элементов|единиц)",
    ),
    Role("outage_rate", r"e?for|eford|(?:equivalent )?forced outage rate(?: for)?|коэффициент вынужденного простоя"),
    Role(
        "repair_time",
        r"mttr|mdt|mean (?:time to (?:repair|restore|restoration|recovery)|down ?time|repair time)(?: mttr)?"
        r"|time to repair|repair(?: duration)?|restoration time"
        r"|(?:среднее )?время (?:восстановления|ремонта)(?: [тt] ?в?)?|тв",
        loose=r"mttr|repair (?:time|hours|duration)"
        r"|^(?:(?:mean|average|avg) )?(?:(?:outage|fault) )?(?:duration|downtime)"
        r"|outage time|replacement time|active rep\w*|mean repair|downtime per failure|^r (?:h|hrs?|hours)$|время "
        "восстановления",
        avoid=rf"{_NOT_FAILURES}|cost|rate|units?$|total|cumulative|manhours|man hours|суммарн\w*",
    ),
    Role("repair_rate", r"μ|mu|интенсивность восстановления"),
    Role(
        "probability",
        r"prob|pfd|pf ?d ?avg|(?:failure rate|failures) (?:per|on) demand"
        r"|(?:failure|demand) probability|probability (?:of failure(?: on demand)?|(?:per|on) demand)"
        r"|вероятность(?: отказа)?(?: на требование)?",
        avoid=r"(?:per|1|в) (?:h|hrs?|hour|day|yr|year|annum|ч|час|год)|1 in|success|reliability|survival|безотказн\w*",
    ),
    Role(
        "test_interval",
        r"(?:proof )?test (?:interval|period|frequency)|proof test|p?ti|t1|tests per \w+|inspection interval"
        r"|(?:интервал|период|периодичность) (?:проверок|проверки|испытаний|контроля)|межпроверочный интервал",
        loose="test interval",
    ),
    Role("error_factor", r"ef|фактор ошибки|коэффициент ошибки"),
    Role("correction", r"correction (?:factor|coefficient)|поправочный коэффициент|поправка"),
    Role("length", r"(?:line |pipe |section )?length|длина|протяженность"),
    Role("rate_unit", r"units?|(?:failure )?rate units?|uom|basis|per|ед изм\w*|единиц[аы] измерения|размерность"),
    Role("time_unit", r"(?:repair time|repair|mttr|time) units?"),
)
COMPONENT_ROLES = (NAME_ROLE, *FIGURE_ROLES)
RATE_SOURCES = ("failure_rate", "mttf", "mtbf", "failures", "outage_rate")
