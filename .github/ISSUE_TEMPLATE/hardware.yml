name: Hardware report
description: Tell how a real controller behaves, also when everything works.
labels: [hardware]
body:
  - type: dropdown
    id: family
    attributes:
      label: Controller
      options: [C-Power, SCL2008, SuperComm, Not sure]
    validations:
      required: true
  - type: input
    id: model
    attributes:
      label: What is printed on the controller, and the panel's size and colors
    validations:
      required: true
  - type: dropdown
    id: link
    attributes:
      label: Connection
      options: [Network, RS-232, RS-485, Serial server]
    validations:
      required: true
  - type: textarea
    id: result
    attributes:
      label: What works, and what does not?
      description: A photo of the panel helps with anything that looks wrong.
    validations:
      required: true
  - type: textarea
    id: report
    attributes:
      label: The report of signlink doctor
      description: >-
        It changes nothing on the controller and leaves out secrets; see docs/command-line.md.
        The sign's diagnostics from Home Assistant do as well.
