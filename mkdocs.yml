site_name: treeavoid
theme:
  name: readthedocs
  highlightjs: false  # it would be fetched from elsewhere
hooks: [docs/pages.py]
exclude_docs: "*.py*"
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Home: index.md
  - tutorial.md
  - recipes.md
  - Topics:
      - notations.md
      - classes.md
      - listing.md
      - series.md
      - statistics.md
      - phylogenies.md
      - classification.md
      - terms.md
      - paths.md
      - words.md
      - bijections.md
  - Background: [papers.md, proofs.md, benchmarks.md]
  - Look-up: [reference.md, api.md]
  - Development: [extending.md, architecture.md, contributing.md]
