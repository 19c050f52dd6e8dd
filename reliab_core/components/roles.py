"""The headers under which failure data comes, in English and Russian."""

import math
from typing import NamedTuple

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
    r"|component|element|item|equipment|machine|asset|device|part|basic event|event|(?:tag|part) (?:no|number)"
    r"|(?:наименование|название|имя|обозначение)(?: \w+)?|элемент|компонент|оборудование|узел",
    loose="uid|name",
)
_DANGEROUS = r"(?:λ|lambda|(?:failure )?rate) ?{0}|{0}(?: failure)?(?: rate)?|dangerous {1}(?: failure)?(?: rate)?"


class LawFigure(NamedTuple):
    """A field of `Component` that is read as it stands, and written under `header`. A time is in hours."""

    role: Role
    header: str
    is_time: bool = True


LAW_FIGURES = (
    LawFigure(Role("test_offset", r"first test|(?:test )?stagger|offset"), "test offset (hours)"),
    LawFigure(Role("test_repair_time", r"mrt|repair (?:time )?after (?:a )?test"), "repair time after test (hours)"),
    LawFigure(
        Role(
            "shape",
            r"(?:weibull )?(?:shape|β|beta)(?: parameter| factor)?(?: β| beta| k)?|параметр формы",
            any_one=True,
        ),
        "Weibull shape",
        is_time=False,
    ),
    LawFigure(
        Role(
            "scale",
            r"(?:weibull )?(?:scale|η|eta|characteristic life)(?: parameter)?(?: η| eta)?|параметр масштаба",
            any_one=True,
        ),
        "Weibull scale (hours)",
    ),
    LawFigure(Role("age", r"(?:present|current) age|возраст", any_one=True), "present age (hours)"),
)
MODE_ROLES = (
    Role(
        "mode",
        r"(?:failure|fault) (?:modes?|type)(?: name| description)?|modes|fm|вид отказа|ausfallart|mode de défaillance"
        r"|modo de fal\w+",
        any_one=True,
    ),
    Role(
        "mode_share",
        r"(?:failure )?mode (?:ratio|fraction|distribution|probability|percent(?:age)?)(?: α| alpha)?|α|alpha|fmd"
        r"|failure mode share|distribution|доля(?: вида)? отказ\w*",
    ),
)
CLASS_ROLE = Role(
    "class",
    r"(?:(?:equipment|component|asset|item) )?(?:class|family)(?: name)?|(?:equipment|component|asset) type"
    r"|класс|(?:тип|вид|класс) оборудования",
    any_one=True,
)
QUANTITY_ROLE = Role(
    "quantity",
    r"(?:number|no) of (?!demands|starts|tests|failures|breakdowns|proof)\w+|population|qty|count|кол во"
    r"|(?:число|количество) (?:элементов|единиц)",
)
LENGTH_ROLE = Role("length", r"(?:line |pipe |section )?length|длина|протяженность")
REPAIR_ROLE = Role(
    "repair_time",
    r"mttr|mdt|mean (?:time to (?:repair|restore|restoration|recovery)|down ?time|repair time)(?: mttr)?"
    r"|time to repair|repair(?: duration)?|restoration time"
    r"|(?:среднее )?время (?:восстановления|ремонта)(?: [тt] ?в?)?|тв",
    loose=r"mttr|repair (?:time|hours|duration)"
    r"|^(?:(?:mean|average|avg) )?(?:(?:outage|fault) )?(?:duration|downtime)"
    r"|outage time|replacement time|active rep\w*|mean repair|downtime per failure|^r (?:h|hrs?|hours)$"
    r"|время восстановления",
    avoid=rf"{_NOT_FAILURES}|cost|rate|units?$|total|cumulative|manhours|man hours|суммарн\w*",
)
FIGURE_ROLES = (
    Role("standby_rate", r"(?:standby|stand by|dormant|idle) (?:failure )?rate|(?:λ|lambda) ?(?:sb|standby|dormant)"),
    Role(
        "switch_failure",
        r"(?:switch(?:ing| ?over)?|change ?over) failure(?: probability)?|fails? to start|failure to start",
    ),
    Role("switch_success", r"(?:switch(?:ing| ?over)?|change ?over) (?:reliability|success(?: probability)?)"),
    Role("lambda_du", _DANGEROUS.format("du", "undetected"), loose="(?:λ|lambda) ?du", avoid=_NOT_FAILURES),
    Role("lambda_dd", _DANGEROUS.format("dd", "detected"), loose="(?:λ|lambda) ?dd", avoid=_NOT_FAILURES),
    Role(
        "failure_rate",
        rf"(?:(?:base|mean|annual|annualized|annualised) )?(?:failure|fail|fault|hazard) (?:rates?|frequency)"
        rf"(?: {_LAMBDA})?"
        rf"|{_LAMBDA}(?: failure rate)?|rate(?= \w)|fits?(?: rate)?|fpmh|failures per (?:unit )?\w+"
        rf"|(?:интенсивность|частота|параметр потока) отказов(?: {_LAMBDA}| ω)?",
        loose=rf"(?:fail\w*|fault|outage|out|trip) ?(?:rates?|freq\w*)|{_LAMBDA}|(?:λ|lambda) ?p|pfh"
        r"|^rate(?:$| 1 | per (?!demand))|^freq\w*|afr|fr|fits?|fpmh"
        r"|интенсивность|частота отказ\w*|ω",
        avoid=rf"{_NOT_FAILURES}|forced|repair|units?$|min|minimum|maximum|safe|spurious|test|demand|su|standby|dormant"
        r"|λs[du]|восстановлени\w*|м[иа][нк]с?имальн\w*",
        any_one=True,  # Its rivals are compared with it once the figures are known.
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
        r"(?:(?:number|no|num|n|count)(?: of)? )?(?:failures|faults|breakdowns)|failed|failure count"
        r"|failed (?:starts|tests|demands)|(?:start|test) failures|tests failed|failures (?:to start|on test)"
        r"|(?:число|количество) отказов|отказы",
        merged="ask",
        counts=True,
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
    QUANTITY_ROLE,
    Role("outage_rate", r"e?for|eford|(?:equivalent )?forced outage rate(?: for)?|коэффициент вынужденного простоя"),
    REPAIR_ROLE,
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
        usual=(100, math.inf),
    ),
    Role("reliability", r"(?:probability of )?success(?: probability)?|availability|вероятность безотказной работы"),
    Role("error_factor", r"ef|фактор ошибки|коэффициент ошибки"),
    Role("correction", r"correction (?:factor|coefficient)|поправочный коэффициент|поправка"),
    Role(
        "demands", r"(?:(?:number|no|n)(?: of)? )?(?:demands|starts|trials)|(?:число|количество) (?:требований|пусков)"
    ),
    Role("coverage", r"(?:proof )?test coverage|ptc|cpt"),
    Role("diagnostic_coverage", r"dc"),
    Role("mission", r"mission time|t2|tm|overhaul interval"),
    *(figure.role for figure in LAW_FIGURES),
    LENGTH_ROLE,
    Role("rate_unit", r"units?|(?:failure )?rate units?|uom|basis|per|ед изм\w*|единиц[аы] измерения|размерность"),
    Role("time_unit", r"(?:repair time|repair|mttr|time) units?"),
)
COMPONENT_ROLES = (NAME_ROLE, CLASS_ROLE, *MODE_ROLES, *FIGURE_ROLES)
RATE_SOURCES = ("lambda_du", "failure_rate", "mttf", "mtbf", "failures", "outage_rate")
