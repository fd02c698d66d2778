site_name: treeavoid
site_description: Pattern avoidance in trees and words
theme:
  name: material
  font: false  # the site fetches nothing from elsewhere
  palette:
    primary: teal
  features: [content.code.copy, navigation.footer, navigation.sections, toc.follow]
extra_css: [site/style.css]
exclude_docs: "*.py*"

markdown_extensions:
  - pymdownx.highlight:
      pygments_lang_class: true
  - pymdownx.superfences
  - toc:
      permalink: true

plugins:
  - search
  - include-markdown
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: [docs/site/docstrings.py]
            docstring_section_style: list
            filters: ["!^_"]
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            show_bases: false
            show_labels: false
            show_overloads: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false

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
  - Look-up: [reference.md]
  - Python API:
      - api/classes.md
      - api/trees.md
      - api/series.md
      - api/classification.md
      - api/pictures.md
      - api/words.md
      - api/bijections.md
      - api/papers.md
      - api/limits.md
  - Development: [extending.md, architecture.md, CONTRIBUTING.md]
