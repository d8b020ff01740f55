// The PDF report. `pdf.py` supplies case.json, the figures and the logo.
#import "parts.typ": *
#import "summary.typ": front
#import "calculation.typ": calculation

#let (side, top-margin, bottom-margin) = (19mm, 17mm, 21mm)
#let (width, height) = if case.paper == "a4" { (210mm, 297mm) } else { (8.5in, 11in) }
#let room = width - 2 * side
#let shortened(string, most) = {
  let letters = string.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { letters.join() }
}

#set document(title: case.title, author: case.author, date: if case.date != none { datetime(..case.date) })
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, fill: ink, lang: "en", hyphenate: false, ligatures: false)
// A unit such as L/s stays on one line.
#show regex("\\b\\w{1,3}[²³]?/\\w{1,2}\\b"): box
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: case.paper,
  margin: (x: side, top: top-margin, bottom: bottom-margin),
  footer: block(stroke: (top: hairline), inset: (top: 5pt), aside(grid(
    columns: (1fr, auto, auto), column-gutter: 1.5em,
    if case.missing == () { shortened(case.title, 60) } else [*Incomplete.* #shortened(case.title, 48)],
    case.stamp.map(entry => shortened(entry, 26)).join(" · "),
    context [Page #here().page() of #counter(page).final().first()],
  ))),
)
#show heading.where(level: 1): it => block(
  width: 100%, sticky: true, above: 1.5em, below: 0.65em, stroke: (bottom: 1pt + ink), inset: (bottom: 4.5pt),
  text(size: 13pt, { if it.numbering != none { text(fill: soft, (it.numbering)()) + h(0.6em) }; it.body }),
)
#show heading.where(level: 2): it => block(
  sticky: true, above: 1.3em, below: 0.55em, sans(size: 7.5pt, fill: blue, tracking: 0.06em, upper(it.body)),
)

#let contents = {
  heading(outlined: false, "Contents")
  context ruled(
    columns: (auto, 1fr, auto, auto, auto), align: (left, left, left, right, right),
    headings("", "", "Result", "", "Page"),
    ..query(heading.where(outlined: true)).map(it => {
      let entry = if it.numbering != none { section(int((it.numbering)())) }
      (
        if entry != none { aside(str(entry.number)) },
        link(it.location(), it.body),
        ..if entry == none { (none, none) } else { (entry.label, shortened(entry.answer, 24)) },
        link(it.location(), str(it.location().page())),
      )
    }).flatten(),
  )
}

#front(room, height - top-margin - bottom-margin, contents)
#for entry in case.sections { calculation(entry, room) }

#if case.sources != () {
  heading("Sources")
  list(..case.sources)
}

= Record
#case.colophon
#if case.files != () {
  ruled(
    columns: (1fr, auto),
    headings("Input file", "SHA-256"),
    ..case.files.map(((name, checksum)) => (words(name), mono(checksum))).flatten(),
  )
}
#if case.overrides != () [
  These keys were changed for this run, and differ from the case file:
  #list(..case.overrides.map(entry => mono(words(entry))))
]
