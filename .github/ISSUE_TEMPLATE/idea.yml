name: Idea
description: Something that you want your sign to do.
labels: [enhancement]
body:
  - type: textarea
    id: need
    attributes:
      label: What should the sign do, and how do you get by today?
    validations:
      required: true
