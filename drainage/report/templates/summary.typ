// The first page of the PDF: the title block and the summary, shortened until they fit.
#import "parts.typ": *

#let title-block = {
  let logo = if case.logo { read("logo", encoding: none) }
  grid(
    columns: (1fr, auto), column-gutter: 1em, align: horizon,
    {
      sans(size: 7.5pt, fill: blue, weight: "bold", tracking: 0.06em, "CALCULATION REPORT")
      let size = if case.title.len() > 300 { 11pt } else if case.title.len() > 100 { 15pt } else { 21pt }
      block(above: 0.9em, par(leading: 0.4em, text(size: size, weight: "bold", words(case.title))))
    },
    if logo != none {
      context {
        let picture(..size) = image(logo, format: "svg", alt: "Logo", ..size)
        if measure(picture(height: 16mm)).width > 50mm { picture(width: 50mm) } else { picture(height: 16mm) }
      }
    },
  )
  let cell((name, entry)) = {
    block(below: 5pt, aside(name))
    if entry == "" { block(height: 12pt) } else { words(entry) }
  }
  let (long, short) = (true, false).map(is-long => case.project.filter(((_, entry)) => (entry.len() > 70) == is-long))
  let rows = long.chunks(1) + short.chunks(calc.ceil(short.len() / calc.max(calc.ceil(short.len() / 4), 1)) + int(short == ()))
  stack(..rows.map(row => grid(columns: (1fr,) * row.len(), stroke: 0.5pt + soft, inset: 5pt, ..row.map(cell))))
}

#let card(number) = block(
  width: 100%, fill: rgb("#f0f5fa"), stroke: (left: 2.5pt + blue), inset: 8pt, spacing: 5pt, breakable: false,
  {
    let entry = section(number)
    let size = if entry.answer.clusters().len() > 15 { 11pt } else { 17pt }
    grid(
      columns: (42mm, 1fr), column-gutter: 4mm, align: horizon,
      stack(spacing: 6pt, aside(entry.label), text(size: size, weight: "bold", entry.answer)),
      stack(spacing: 6pt, prose(entry.statement), aside[#to-section(number)[Section #number, #words(entry.name)]: #entry.title.]),
    )
  },
)

#let answers(cards, rows) = {
  heading(case.heading)
  if case.recommendation != "" { block(text(size: 1.1em, words(case.recommendation))) }
  let all = case.explained + case.listed
  let cards = calc.min(cards, case.explained.len())
  let end = calc.min(cards + rows, all.len())
  all.slice(0, cards).map(card).join()
  if end > cards {
    ruled(
      columns: (auto, 1fr, auto, auto), align: (left, left, left, right),
      ..all.slice(cards, end).map(section).map(entry => (
        to-section(entry.number, words(entry.name)), entry.title, entry.label, strong(entry.answer),
      )).flatten(),
    )
  }
  if end < all.len() { block(aside[#(all.len() - end) more are listed in the contents.]) }
}

#let all-warnings = for entry in case.warnings {
  let name = if entry.section != none [#to-section(entry.section, words(entry.about)): ]
  warning[#name#prose(entry.message) #box(mono(fill: soft, entry.code))]
}

#let warnings(in-full) = {
  heading(outlined: in-full, "Warnings")
  if case.warnings == () [None. The checks that were made are listed with each calculation.] else if in-full { all-warnings } else {
    let (count, codes) = (case.warnings.len(), case.warnings.map(entry => entry.code).dedup())
    warning[
      #if count == 1 [One warning follows] else [#count warnings follow] the contents, and must be read with this page:
      #codes.slice(0, calc.min(codes.len(), 8)).map(code => box(mono(code))).join(", ")#if codes.len() > 8 [ and others].
    ]
  }
}

#let all-missing = for entry in case.missing { failure[*#words(entry.name)*, #entry.title. #prose(entry.text)] }

#let incomplete(in-full) = if case.missing != () {
  heading(outlined: in-full, "Incomplete")
  if in-full { block(strong(case.incomplete)); all-missing } else { failure[*#case.incomplete* They follow the contents.] }
}

// From the fullest summary to the barest. What it leaves out follows the contents.
#let choices = (
  (cards: 4, rows: 30, notes: true, warnings: true, width: 88%),
  (cards: 4, rows: 30, notes: true, warnings: true, width: 70%),
  (cards: 4, rows: 30, notes: false, warnings: true, width: 70%),
  (cards: 1, rows: 30, notes: false, warnings: true, width: 70%),
  (cards: 4, rows: 30, notes: false, warnings: false, width: 88%),
  (cards: 1, rows: 12, notes: false, warnings: false, width: 70%),
  (cards: 1, rows: 3, notes: false, warnings: false, width: 60%),
).filter(choice => not choice.warnings or case.warnings.len() < 12)
#let few-missing = case.missing.map(entry => entry.text.len() + 100).sum(default: 0) < 1000

#let summary(choice) = {
  title-block
  if choice.notes { remark(case.notes) }
  incomplete(few-missing)
  answers(choice.cards, choice.rows)
  if case.figure != none { drawing(case.figure, width: choice.width) }
  warnings(choice.warnings or case.warnings == ())
}

// The summary on a page whose text has this size, then `between`, then what the summary left out.
#let front(width, height, between) = context {
  let fits(choice) = measure(summary(choice), width: width).height < height
  let choice = choices.find(fits)
  if choice == none { choice = choices.last() }
  summary(choice)
  pagebreak()
  between
  if not few-missing {
    heading("Calculations with no result")
    all-missing
  }
  if not choice.notes and case.notes != "" {
    heading("Notes")
    words(case.notes)
  }
  if not choice.warnings and case.warnings != () {
    heading("Warnings")
    all-warnings
  }
}
