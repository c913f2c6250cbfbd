# A campus: four core routers, eight buildings, and a ring of twelve access switches.
# Every device uses all four of its ports, so five colors always suffice and few are to spare.
name: campus

vertices:
  - {name: core-north, x: 0, y: 100}
  - {name: core-east, x: 100, y: 0}
  - {name: core-south, x: 0, y: -100}
  - {name: core-west, x: -100, y: 0}
  - {name: library, x: -92, y: 222}
  - {name: physics, x: 92, y: 222}
  - {name: chemistry, x: 222, y: 92}
  - {name: biology, x: 222, y: -92}
  - {name: maths, x: 92, y: -222}
  - {name: law, x: -92, y: -222}
  - {name: music, x: -222, y: -92}
  - {name: sports, x: -222, y: 92}
  - {name: wifi-1, x: -200, y: 346}
  - {name: wifi-2, x: 0, y: 400}
  - {name: wifi-3, x: 200, y: 346}
  - {name: wifi-4, x: 346, y: 200}
  - {name: wifi-5, x: 400, y: 0}
  - {name: wifi-6, x: 346, y: -200}
  - {name: wifi-7, x: 200, y: -346}
  - {name: wifi-8, x: 0, y: -400}
  - {name: wifi-9, x: -200, y: -346}
  - {name: wifi-10, x: -346, y: -200}
  - {name: wifi-11, x: -400, y: 0}
  - {name: wifi-12, x: -346, y: 200}

edges:
  # The core ring
  - [core-north, core-east]
  - [core-east, core-south]
  - [core-south, core-west]
  - [core-west, core-north]
  # Uplinks, two buildings to a router
  - [core-north, library]
  - [core-north, physics]
  - [core-east, chemistry]
  - [core-east, biology]
  - [core-south, maths]
  - [core-south, law]
  - [core-west, music]
  - [core-west, sports]
  # Each access switch hangs on two buildings
  - [library, wifi-1]
  - [library, wifi-2]
  - [physics, wifi-2]
  - [physics, wifi-3]
  - [physics, wifi-4]
  - [chemistry, wifi-3]
  - [chemistry, wifi-4]
  - [chemistry, wifi-5]
  - [biology, wifi-5]
  - [biology, wifi-6]
  - [biology, wifi-7]
  - [maths, wifi-6]
  - [maths, wifi-7]
  - [maths, wifi-8]
  - [law, wifi-8]
  - [law, wifi-9]
  - [law, wifi-10]
  - [music, wifi-9]
  - [music, wifi-10]
  - [music, wifi-11]
  - [sports, wifi-11]
  - [sports, wifi-12]
  - [sports, wifi-1]
  - [library, wifi-12]
  # The access ring
  - [wifi-1, wifi-2]
  - [wifi-2, wifi-3]
  - [wifi-3, wifi-4]
  - [wifi-4, wifi-5]
  - [wifi-5, wifi-6]
  - [wifi-6, wifi-7]
  - [wifi-7, wifi-8]
  - [wifi-8, wifi-9]
  - [wifi-9, wifi-10]
  - [wifi-10, wifi-11]
  - [wifi-11, wifi-12]
  - [wifi-12, wifi-1]
