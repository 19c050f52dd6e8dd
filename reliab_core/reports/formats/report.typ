#let report = json("content.json")
#let grey = rgb("#5c6270")
#let amber = rgb("#fcf0d6")
#let blue = rgb("#0072b2")

#set document(title: report.title)
#set text(font: "DejaVu Sans", size: 9pt, fill: rgb("#1f2430"), ligatures: false)
#set par(spacing: 0.95em)
#set page(
  paper: "a4",
  margin: (x: 17mm, top: 20mm, bottom: 18mm),
  header: if report.notice != "" { block(fill: amber, inset: 4pt, width: 100%, text(8pt, report.notice)) },
  footer: context text(7pt, grey)[#report.provenance #h(1fr) #counter(page).display("1 of 1", both: true)],
)
#show heading.where(level: 1): set text(16pt, blue)
#show heading.where(level: 2): set text(12pt, blue)
#show heading.where(level: 2): set block(above: 2em, below: 0.9em)
#show outline.entry.where(level: 1): set block(above: 1.1em)
#show outline.entry.where(level: 1): strong

#let finding(words, colour, size) = block(
  stroke: (left: 3pt + rgb(colour)), inset: (left: 8pt, y: 3pt), sticky: true, text(size, weight: "bold", words),
)
#let warnings(texts) = for warning in texts {
  block(fill: amber, inset: 4pt, width: 100%, above: 4pt, text(8pt)[*Warning:* #warning])
}
#let figures(items) = if items.len() > 0 {
  grid(
    columns: (1fr,) * items.len(), gutter: 5pt, fill: rgb("#f2f3f5"), inset: 7pt,
    ..items.map(((name, value, hint)) => [#name \ #text(11.5pt, weight: "bold", value) \ #text(7.5pt, grey, hint)]),
  )
}
#let caption(item) = block(sticky: true, above: 1.3em, below: 0.6em, text(8.5pt)[*#item.title.* #text(grey, item.note)])
#let listing(item, size) = block(breakable: item.body.len() > 12, above: 1.3em, {
  caption(item)
  set text(size * calc.max(0.8, calc.min(1, 800pt / size / item.weights.sum())))
  table(
    columns: item.weights.map(weight => weight * 1fr), inset: (x: 3pt, y: 0.42 * size),
    stroke: (x: none, y: 0.4pt + rgb("#d9dbe0")), fill: (_, row) => if row == 0 { rgb("#f2f3f5") },
    table.header(..item.head.map(strong)), ..item.body.flatten(),
  )
})
#let panel(item) = if item.form == "table" { listing(item, 8pt) } else {
  block(breakable: false, above: 1.3em, {
    if item.finding != "" { finding(item.finding, "#0072b2", 9.5pt) }
    caption(item)
    image(item.file, width: item.width * 1pt, alt: item.title)
  })
}

#let summary = {
  text(21pt, weight: "bold", report.title)
  heading[Summary]
  for (index, section) in report.summary.enumerate() {
    block(above: 1.9em, below: 0.7em, text(grey, weight: "bold", upper(section.topic)))
    finding(section.finding, section.colour, if index == 0 { 12.5pt } else { 10.5pt })
    if report.briefed {
      figures(section.figures)
      for item in section.panels.filter(item => item.form == "map") { par(item.finding) }
      for item in section.panels.filter(item => item.form == "table") { panel(item) }
    }
  }
  v(1em)
  warnings(report.warnings.slice(0, calc.min(report.warnings.len(), 3)))
  if report.warnings.len() > 3 [These are 3 of #report.warnings.len() warnings. All are with the findings.]
}
// The summary is one page, however long the names in it are.
#layout(room => {
  let whole = block(width: room.width, summary)
  let factor = calc.min(1, 0.99 * room.height / measure(whole).height)
  scale(factor * 100%, origin: top + left, reflow: true, whole)
})

#pagebreak()
#outline(title: [Contents], depth: 2)
#if report.terms.len() > 0 {
  heading(level: 2, outlined: false)[Terms]
  for (term, meaning) in report.terms [*#term.* #meaning #parbreak()]
}

#for (title, sections) in report.chapters {
  pagebreak(weak: true)
  heading(title)
  for section in sections {
    if section.panels.any(item => item.form == "map") and section != sections.first() { pagebreak(weak: true) }
    heading(level: 2, section.topic)
    finding(section.finding, section.colour, 10.5pt)
    // The summary has a briefing's figures and tables already.
    let briefed = report.briefed and report.summary.any(item => item.topic == section.topic)
    if not briefed { figures(section.figures) }
    for line in section.lines { block(sticky: section.panels.any(item => item.form == "chart"), line) }
    warnings(section.warnings)
    for item in section.panels { if not (briefed and item.form == "table") { panel(item) } }
  }
}

#let appendices = (("results", "inputs", "methods")).filter(part => report.at(part).len() > 0)
#let appendix(part, title) = {
  pagebreak(weak: true)
  heading[Appendix #numbering("A", appendices.position(other => other == part) + 1). #title]
}
#if report.results.len() > 0 {
  appendix("results")[Tables of results]
  for (topic, tables) in report.results {
    heading(level: 2, outlined: false, topic)
    for item in tables { listing(item, 7pt) }
  }
}
#if report.inputs.len() > 0 {
  appendix("inputs")[Inputs]
  for item in report.inputs { listing(item, 7pt) }
}
#if report.methods.len() > 0 { appendix("methods")[Methods, assumptions and limits] }
#set text(8pt)
#for (title, body) in report.methods [*#title.* #body #parbreak()]
