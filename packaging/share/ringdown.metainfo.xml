<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>ringdown.desktop</id>
  <name>Ringdown</name>
  <summary>Find, reshape and play the modes of struck sounds</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Ringdown finds the modes in a recording of a struck object. Hear them against the recording, turn them into a
      bigger, duller or retuned object, play it from a keyboard, and export it to a synthesizer or a game.
    </p>
  </description>
  <launchable type="desktop-id">ringdown.desktop</launchable>
  <provides>
    <binary>ringdown</binary>
    <binary>ringdown-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
