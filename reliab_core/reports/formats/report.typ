#let report = json("content.json")
#let grey = rgb("#5c6270")
#let amber = rgb("#fcf0d6")

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 8.5pt, fill: rgb("#1f2430"), ligatures: false)
#set par(spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 20mm, bottom: 18mm),
  header: if report.notice != "" { block(fill: amber, inset: 4pt, width: 100%, report.notice) },
  footer: context text(7pt, grey)[#report.provenance #h(1fr) #counter(page).display("1 of 1", both: true)],
)
#show heading.where(level: 1): set text(15pt)
#show heading.where(level: 2): it => block(above: 2em, sticky: true, text(9pt, grey, upper(it.body)))

#let finding(section, size) = block(
  stroke: (left: 3pt + rgb(section.colour)), inset: (left: 7pt, y: 2pt), sticky: true,
  text(size, weight: "bold", section.finding),
)
#let warnings(texts) = for warning in texts {
  block(fill: amber, inset: 4pt, width: 100%, spacing: 3pt)[*Warning:* #warning]
}
#let figures(items) = if items.len() > 0 {
  grid(
    columns: (1fr,) * items.len(), gutter: 5pt, fill: rgb("#f2f3f5"), inset: 6pt,
    ..items.map(((name, value, hint)) => [#name \ #text(11pt, weight: "bold", value) \ #text(7pt, grey, hint)]),
  )
}
#let caption(item) = block(sticky: true, above: 1.3em, below: 0.6em)[*#item.title.* #text(grey, item.note)]
#let listing(item) = block(breakable: item.body.len() > 12, above: 1.3em, {
  caption(item)
  set text(if item.weights.sum() > 110 { 6pt } else { 7pt })
  table(
    columns: item.weights.map(weight => weight * 1fr), inset: 3pt, stroke: (x: none, y: 0.4pt + rgb("#d9dbe0")),
    table.header(..item.head.map(strong)), ..item.body.flatten(),
  )
})
#let row(items) = if items.len() == 1 and "file" not in items.first() {
  listing(items.first())
} else {
  block(breakable: false, above: 1.3em, grid(
    columns: (1fr,) * items.len(), column-gutter: 10pt,
    ..items.map(item => if "file" in item { caption(item); image(item.file, width: 100%) } else { listing(item) }),
  ))
}

#let summary = {
  text(17pt, weight: "bold", report.title)
  let asked = if report.briefing > 0 { report.sections.slice(0, report.briefing) } else { report.sections }
  for (index, section) in asked.enumerate() {
    block(above: 1.5em, below: 0.6em, text(grey, weight: "bold", upper(section.topic)))
    finding(section, 10.5pt)
    if index == 0 {
      figures(section.figures)
      for items in section.rows { row(items) }
      for line in section.lines { par(line) }
    } else if report.briefing > 0 {
      for items in section.rows.filter(items => "file" not in items.first()) { row(items) }
    }
  }
  v(0.6em)
  warnings(report.warnings.slice(0, calc.min(report.warnings.len(), 3)))
  if report.warnings.len() > 3 [The results carry #report.warnings.len() warnings in all.]
}
// The summary is one page, however long the names in it are.
#layout(room => {
  let whole = block(width: room.width, summary)
  let factor = calc.min(1, 0.99 * room.height / measure(whole).height)
  scale(factor * 100%, origin: top + left, reflow: true, whole)
})

#pagebreak()
= Results
#for section in report.sections {
  heading(level: 2, section.topic)
  finding(section, 11pt)
  figures(section.figures)
  warnings(section.warnings)
  for items in section.rows { row(items) }
  for line in section.lines { par(line) }
  for item in section.tables { listing(item) }
}

#pagebreak(weak: true)
= Inputs
#for item in report.inputs { listing(item) }

#v(1.5em)
= Methods, assumptions and limits
#for (title, body) in report.methods [*#title.* #body #parbreak()]
