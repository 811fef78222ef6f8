# Design waves from a made-up record of 16 years, which make_synthetic.py writes.
version: 1
site:
  name: Synthetic Bank
  depth: 60
  water_levels: {tide: 1.4, surge: 0.7}
sources:
  record:
    path: synthetic.csv.gz
    description: A synthetic record from a model of storms and weather windows
    synthetic: true
    wind_height: 10
return_periods: [1, 10, 50]
confidence_levels: [0.90]
analyses:
  storms: {method: pot}
  gumbel: {method: annual_maxima}
  goda: {method: goda}
  initial: {method: initial_distribution}
  sectors: {method: directional}
  climate: {method: climate}
  contours: {method: contour, period: tp}
design:
  adopt: storms
  life: 25
  round_up: 0.5
  justification: Storm peaks use the most data, and the other methods agree with them within their intervals.
answers:
  - code: synthetic-data
    text: This report only shows what the product does.
report:
  client: Example client
  number: EX-001
  draft: true
  revisions:
    - {revision: A, date: 2026-01-15, description: Example}
  text:
    introduction: |
      This example shows a report as it would be issued. **Its data are synthetic.**
      Paragraphs such as this one are written in Markdown in the site specification.
