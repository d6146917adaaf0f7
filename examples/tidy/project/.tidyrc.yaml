presets: [team]
plugins:
  - [links, { trusted: [localhost] }]
ignore: [drafts/]
overrides:
  - files: CHANGES.md
    rules:
      line-length: warn
