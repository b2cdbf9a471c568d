// The protocol's layout. biprop/reports/protocol/ hands over all its words as data, which is never evaluated.

#let record = json(bytes(sys.inputs.record))
#let grey = luma(80)
#let (rule, hairline) = (0.6pt + black, 0.3pt + luma(170))

#set document(
  title: record.kicker + ": " + record.title,
  author: if record.authority == "" { () } else { record.authority },
  date: datetime(..record.created),
)
// Without ligatures, a search finds every name. Names are never hyphenated.
#set text(
  font: "Libertinus Serif", size: 10.5pt, lang: record.language, region: "CH",
  number-type: "lining", number-width: "tabular", ligatures: false, hyphenate: false,
)
#set par(leading: 0.5em)
#set block(spacing: 0.8em)

// A word of `longest` letters or more may break anywhere, so that it stays within its column.
#let wrapped(words, longest: 28) = {
  if words.len() < longest { return words }
  let parts = words.split(" ").map(word => {
    let is-long = word.len() >= longest and word.split(regex("[-/\\]]")).any(part => part.clusters().len() >= longest)
    if is-long { word.clusters().map(box).join() } else { word }
  })
  parts.join(" ")
}
#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most).join() + "…" } else { words }
}

#set page(
  paper: "a4",
  margin: (left: 22mm, right: 18mm, top: 24mm, bottom: 22mm),
  header: context if here().page() > 1 {
    set text(size: 9pt)
    let (begun, ended) = (<list-start>, <list-end>).map(mark => query(selector(mark).before(here())))
    let continued = if begun.len() > ended.len() { emph(shortened(begun.last().value, 70)) }
    grid(columns: (if continued == none { 0pt } else { 35% }, 1fr), align: (left + bottom, right + bottom), continued, strong(record.marks))
    v(-0.4em)
    line(length: 100%, stroke: hairline)
  },
  footer: context {
    set text(size: 9pt, fill: grey)
    let numbers = record.page.replace("{number}", str(here().page()))
    grid(
      columns: (1fr, auto), column-gutter: 2em,
      wrapped(shortened(record.kicker + " · " + record.title, 110)),
      numbers.replace("{count}", str(counter(page).final().first())),
    )
  },
)

#set heading(numbering: "1.1")
#show heading: set block(above: 1.5em, below: 0.7em)
#show heading.where(level: 1): set text(size: 13pt)
#show heading.where(level: 2): set text(size: 11pt)

// Over figures, a heading wraps rather than widen its column. Measuring needs a context, and one for each
// heading would cost memory, so the whole body is set in one.
#let column-title(column, dense) = {
  let size = 8.5pt
  if column.share > 0 { return text(size: size, wrapped(column.heading, longest: 22)) }
  let width(words) = measure(text(size: size, words)).width
  let words = column.heading.split(regex("[ \u{ad}]")).map(word => width(word + "-"))
  let wanted = calc.min(width(column.heading), calc.max(..words, if dense { 0pt } else { 5.5 * size }))
  let most = 9.5 * size
  let body = if wanted > most { wrapped(column.heading, longest: 8) } else { column.heading }
  text(size: size, block(width: if column.heading.codepoints().len() > 40 { most } else { calc.min(wanted, most) }, body))
}

#let figures(data) = {
  let dense = data.at("dense", default: false)
  // typst keeps every call of a function, so those for each cell hold no more of the table than they need.
  let sides = data.columns.map(column => if column.share > 0 { left } else { right })
  let cells(row, bold) = row.zip(data.columns).map(((words, column)) => {
    let body = if column.share > 0 { wrapped(words, longest: 22) } else { words }
    if bold or column.bold { text(weight: "bold", body) } else { body }
  })
  set text(size: if dense { 8.5pt } else { 9.5pt })
  set table.cell(breakable: not data.whole_rows)
  block(breakable: not data.whole, sticky: data.sticky, above: 1em, below: 1em, table(
    columns: data.columns.map(column => if column.share > 0 { column.share * 1fr } else { auto }),
    align: (x, y) => sides.at(x) + (if y == 0 { bottom } else { top }),
    inset: range(sides.len()).map(x => (left: if x > 0 { data.gap * 1em } else { 0pt }, right: 0pt, y: 0.33em)),
    stroke: (_, y) => (bottom: if y == 0 { rule } else { hairline }),
    table.header(..data.columns.map(column => column-title(column, dense))),
    ..data.rows.map(row => cells(row, false)).flatten(),
    ..if data.totals != () {
      let rows = data.totals.enumerate().map(((number, row)) => cells(row, number == 0))
      (table.footer(repeat: false, table.hline(stroke: rule), ..rows.flatten()),)
    },
  ))
}

// A line for each candidate. As a table, those of Zurich would take three times as long to set.
#let candidates(data) = {
  set text(size: 9.5pt)
  let is-huge = data.people.any(person => person.first().len() > 1000)
  set block(breakable: is-huge or data.text.len() > 1000)
  set block(width: 100%, spacing: 0pt, inset: (y: 0.33em, right: 14em))
  let beside(votes, outcome) = place(top + right, dx: 14em, votes + box(width: 9em, align(right, outcome)))
  let lines = data.people.enumerate().map(((rank, (person, votes, outcome))) => {
    let line = wrapped(person) + beside(votes, outcome)
    if rank < data.elected { text(weight: "bold", line) } else { line }
  })
  if data.vacancy != "" { lines.push(data.vacancy) }
  let title = [#metadata(data.continued)<list-start>] + emph(wrapped(data.text))
  block(sticky: true, above: 0.5em, fill: luma(236), title + beside(emph(data.votes), none))
  for (number, line) in lines.enumerate(start: 1) {
    let end = if number == lines.len() [#metadata(none)<list-end>]
    // Neither the first line nor the last stands alone on a page.
    let sticky = number < lines.len() and number in (1, lines.len() - 1)
    block(sticky: sticky, stroke: (bottom: hairline), line + end)
  }
}

// Lines to write on, side by side, each with what is known above it and its meaning below.
#let lines(entries, abreast, room) = grid(
  columns: (1fr,) * abreast, column-gutter: 10mm,
  ..entries.map(((known, _)) => grid.cell(align: bottom, inset: (top: room, bottom: 0.4em), wrapped(known))),
  ..(none,) * (abreast - entries.len()),
  ..entries.map(((_, meaning)) => grid.cell(
    stroke: (top: rule), inset: (top: 0.4em), text(size: 9pt, wrapped(meaning)),
  )),
)

#let signatures(data) = {
  let (abreast, room) = if data.names.len() > 6 { (3, 10mm) } else { (2, 15mm) }
  let rows = data.names.map(name => ("", name)).chunks(abreast)
  block(breakable: false, sticky: true, lines((data.place, data.date), 2, 8mm))
  for (number, row) in rows.enumerate(start: 1) {
    block(breakable: false, sticky: number < rows.len(), lines(row, abreast, room))
  }
}

#if record.authority != "" or "logo" in sys.inputs {
  grid(
    columns: (1fr, auto), column-gutter: 1em, align: horizon,
    text(size: 12pt, weight: "bold", wrapped(record.authority)),
    if "logo" in sys.inputs {
      let picture = bytes(json(bytes(sys.inputs.logo)))
      context {
        let size = measure(image(picture, height: 18mm))
        image(picture, width: calc.min(size.width, 60mm), alt: record.authority)
      }
    },
  )
  line(length: 100%, stroke: rule)
  v(4mm)
}
#block(text(size: 13pt, record.kicker))
#block(text(size: 20pt, weight: "bold", wrapped(record.title)))
#block(above: 1.1em, wrapped(record.facts))
#block(above: 1.1em, below: 1.1em, stroke: rule, inset: 0.55em, strong(record.marks))

#context for part in record.blocks {
  let kind = part.kind
  if kind == "heading" {
    let aside = if part.aside != "" { [ ] + h(1fr) + box(text(size: 9.5pt, weight: "regular", part.aside)) }
    heading(level: part.level, wrapped(part.text) + aside)
  } else if kind == "table" {
    figures(part)
  } else if kind == "candidates" {
    candidates(part)
  } else if kind == "signatures" {
    signatures(part)
  } else {
    let words = wrapped(part.text)
    block(sticky: part.sticky, breakable: part.text.len() > 1000, if kind == "item" {
      list(marker: [–], words)
    } else if kind == "note" {
      text(size: 8.5pt, words)
    } else if kind == "warning" {
      block(stroke: (left: 2pt + black), inset: (left: 0.7em, y: 0.2em), words)
    } else if kind == "checksum" {
      text(size: 9.5pt, words) + linebreak() + text(font: "DejaVu Sans Mono", size: 8pt, part.digest)
    } else {
      words
    })
  }
}
