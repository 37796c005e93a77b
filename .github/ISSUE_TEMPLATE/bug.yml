name: Something does not work
description: Look in docs/troubleshooting.md first.
labels: [bug]
body:
  - type: textarea
    id: problem
    attributes:
      label: What did you do, what happened, and what did you expect?
      description: Include the action or the page, and the error's exact words.
    validations:
      required: true
  - type: input
    id: versions
    attributes:
      label: Versions of LED Sign and of Home Assistant
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Right after the problem, choose Download diagnostics on the sign's device page and drop
        the file here. It holds no password and no message text.
