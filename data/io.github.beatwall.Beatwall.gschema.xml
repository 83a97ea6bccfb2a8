<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="beatwall">
  <enum id="io.github.beatwall.Beatwall.Graph">
    <value nick="intervals" value="0"/>
    <value nick="signal" value="1"/>
    <value nick="poincare" value="2"/>
    <value nick="spectrum" value="3"/>
  </enum>
  <enum id="io.github.beatwall.Beatwall.FlagStyle">
    <value nick="paired" value="0"/>
    <value nick="overlaid" value="1"/>
    <value nick="marked" value="2"/>
  </enum>
  <enum id="io.github.beatwall.Beatwall.Evidence">
    <value nick="signal" value="0"/>
    <value nick="environment" value="1"/>
    <value nick="both" value="2"/>
  </enum>
  <enum id="io.github.beatwall.Beatwall.Species">
    <value nick="ask" value="0"/>
    <value nick="human" value="1"/>
    <value nick="dog" value="2"/>
    <value nick="cat" value="3"/>
    <value nick="horse" value="4"/>
    <value nick="rabbit" value="5"/>
    <value nick="mouse" value="6"/>
    <value nick="custom" value="7"/>
    <value nick="rat" value="8"/>
    <value nick="infant" value="9"/>
    <value nick="child" value="10"/>
  </enum>
  <enum id="io.github.beatwall.Beatwall.ExportFormat">
    <value nick="pdf" value="0"/>
    <value nick="png" value="1"/>
    <value nick="tiles" value="2"/>
    <value nick="strip" value="3"/>
    <value nick="windows" value="4"/>
    <value nick="intervals" value="5"/>
    <value nick="episodes" value="6"/>
    <value nick="hours" value="7"/>
    <value nick="stretches" value="8"/>
    <value nick="annotations" value="9"/>
    <value nick="edf" value="10"/>
    <value nick="edf-window" value="11"/>
  </enum>
  <enum id="io.github.beatwall.Beatwall.Paper">
    <value nick="a4" value="0"/>
    <value nick="letter" value="1"/>
    <value nick="locale" value="2"/>
  </enum>
  <enum id="io.github.beatwall.Beatwall.ReportWall">
    <value nick="if-short" value="0"/>
    <value nick="always" value="1"/>
    <value nick="never" value="2"/>
  </enum>

  <!-- Whatever changes a figure is stored in the review instead. -->
  <schema id="io.github.beatwall.Beatwall" path="/io/github/beatwall/Beatwall/">
    <key name="graph" enum="io.github.beatwall.Beatwall.Graph">
      <default>"intervals"</default>
      <summary>Tile Graph</summary>
    </key>
    <key name="flag-style" enum="io.github.beatwall.Beatwall.FlagStyle">
      <default>"paired"</default>
      <summary>Flagged Tiles</summary>
    </key>
    <key name="evidence" enum="io.github.beatwall.Beatwall.Evidence">
      <default>"signal"</default>
      <summary>Second Graph</summary>
    </key>
    <key name="outline-spans" type="b">
      <default>false</default>
      <summary>Outline bad spans instead of shading them</summary>
    </key>
    <key name="show-strip" type="b">
      <default>true</default>
      <summary>Show the selected tile’s strip beside the wall</summary>
    </key>
    <key name="tile-width" type="i">
      <range min="210" max="560"/>
      <default>260</default>
      <summary>Tile Size</summary>
    </key>
    <key name="usual-species" enum="io.github.beatwall.Beatwall.Species">
      <default>"ask"</default>
      <summary>Species of files that give none</summary>
    </key>
    <key name="reviewer-name" type="s">
      <default>""</default>
      <summary>Your name, for the history</summary>
    </key>
    <key name="clinic-name" type="s">
      <default>""</default>
      <summary>Clinic’s name, for reports</summary>
    </key>
    <key name="export-format" enum="io.github.beatwall.Beatwall.ExportFormat">
      <default>"pdf"</default>
      <summary>Format</summary>
    </key>
    <key name="export-paper" enum="io.github.beatwall.Beatwall.Paper">
      <default>"locale"</default>
      <summary>Paper</summary>
    </key>
    <key name="export-wall" enum="io.github.beatwall.Beatwall.ReportWall">
      <default>"if-short"</default>
      <summary>Include the wall</summary>
    </key>
    <key name="export-full-disclosure" type="b">
      <default>false</default>
      <summary>Full disclosure</summary>
    </key>
    <key name="export-de-identify" type="b">
      <default>false</default>
      <summary>De-identify</summary>
    </key>
    <key name="alert-sound" type="b">
      <default>false</default>
      <summary>Whether an alert in a live recording makes a sound</summary>
    </key>
    <key name="recent-reviews" type="as">
      <default>[]</default>
      <summary>Recent Reviews</summary>
    </key>
    <key name="clinic-url" type="s">
      <default>""</default>
      <summary>The server’s address</summary>
    </key>
    <key name="clinic-certificate" type="s">
      <default>""</default>
      <summary>The certificate to trust, if it is the clinic’s own</summary>
    </key>
    <key name="clinic-review" type="s">
      <default>""</default>
      <summary>The review that is connected to the clinic</summary>
    </key>
    <key name="window-width" type="i">
      <default>1360</default>
      <summary>Window width</summary>
    </key>
    <key name="window-height" type="i">
      <default>860</default>
      <summary>Window height</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Window maximized</summary>
    </key>
  </schema>
</schemalist>
