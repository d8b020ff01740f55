// The data and the pieces that all pages of the PDF share.
#let case = json("case.json")
#let (ink, soft, rule, blue, rust) = ("#1c2530", "#4d5863", "#c5cbd2", "#14589c", "#a8480f").map(rgb)
#let hairline = 0.4pt + rule
#let sans = text.with(font: "DejaVu Sans")
#let mono = text.with(font: "DejaVu Sans Mono", size: 0.76em)
#let aside = text.with(size: 0.88em, fill: soft)

#let section(number) = case.sections.at(number - 1)
#let to-section(number, body) = link(label("s" + str(number)), text(fill: blue, body))

// The user's words. One too long for its cell may break anywhere.
#let words(string) = string.replace(regex("\S{28,}"), found => found.text.clusters().chunks(8).map(array.join).join("\u{200b}"))

// A message, with the keys that it names in backticks set as code.
#let prose(string) = {
  let pieces = words(string).split("`")
  if calc.even(pieces.len()) { return words(string) }
  for (index, piece) in pieces.enumerate() { if calc.odd(index) { mono(piece) } else { piece } }
}

#let ruled = table.with(
  stroke: (_, _) => (bottom: hairline),
  inset: (x, _) => (left: if x == 0 { 0pt } else { 5pt }, right: 3pt, y: 3.2pt),
)
#let headings(..names) = table.header(..names.pos().map(name => table.cell(
  stroke: (bottom: 0.6pt + soft),
  align(bottom, text(size: 0.92em, weight: "bold", name)),
)))

#let caption(kind, entry) = aside[*#kind #entry.number.* #prose(entry.caption)]

#let drawing(entry, width: 88%) = block(breakable: false, above: 1.2em, below: 1.2em, {
  block(below: 0.5em, image(str(entry.number) + ".svg", width: width, alt: entry.caption))
  caption("Figure", entry)
})

#let flagged(sign, colour, ground, body, breakable: false) = block(
  width: 100%, fill: ground, stroke: (left: 2.5pt + colour), inset: (x: 6pt, y: 5pt), spacing: 4pt, breakable: breakable,
  grid(columns: (11pt, 1fr), text(fill: colour, weight: "bold", sign), body),
)
#let warning = flagged.with("!", rust, rgb("#fcf3ea"))
#let failure = flagged.with("✗", rgb("#a51d1d"), rgb("#fbeeee"), breakable: true)

#let remark(string) = if string != "" {
  block(width: 100%, stroke: (left: 1pt + rule), inset: (left: 8pt, y: 2pt), words(string))
}
