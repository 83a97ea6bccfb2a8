<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-beatwall-review">
    <comment>Beatwall review</comment>
    <comment xml:lang="ja">Beatwall レビュー</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.beatwall"/>
  </mime-type>
  <mime-type type="application/x-edf">
    <comment>EDF or BDF recording</comment>
    <comment xml:lang="ja">EDF または BDF の記録</comment>
    <magic>
      <match type="string" offset="0" value="\377BIOSEMI"/>
      <match type="string" offset="192" value="EDF+"/>
    </magic>
    <glob pattern="*.edf"/>
  </mime-type>
  <mime-type type="application/x-wfdb-header">
    <comment>WFDB record</comment>
    <comment xml:lang="ja">WFDB レコード</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.hea"/>
  </mime-type>
  <mime-type type="application/x-ishne">
    <comment>ISHNE Holter recording</comment>
    <comment xml:lang="ja">ISHNE ホルター記録</comment>
    <magic>
      <match type="string" offset="0" value="ISHNE1.0"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-kardia-atc">
    <comment>Kardia ECG recording</comment>
    <comment xml:lang="ja">Kardia 心電図記録</comment>
    <glob pattern="*.atc"/>
  </mime-type>
  <mime-type type="application/x-polar-hrm">
    <comment>Polar heart rate recording</comment>
    <comment xml:lang="ja">Polar 心拍記録</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.hrm"/>
  </mime-type>
  <mime-type type="application/x-scp-ecg">
    <comment>SCP-ECG recording</comment>
    <comment xml:lang="ja">SCP-ECG 記録</comment>
    <magic>
      <match type="string" offset="16" value="SCPECG"/>
    </magic>
    <glob pattern="*.scp"/>
  </mime-type>
  <mime-type type="application/x-mfer">
    <comment>MFER recording</comment>
    <comment xml:lang="ja">MFER 記録</comment>
    <magic>
      <match type="string" offset="0" value="@ MFR"/>
    </magic>
    <glob pattern="*.mwf"/>
    <glob pattern="*.mfer"/>
  </mime-type>
  <mime-type type="application/x-hl7-aecg+xml">
    <comment>HL7 annotated ECG</comment>
    <comment xml:lang="ja">HL7 aECG 記録</comment>
    <sub-class-of type="application/xml"/>
    <magic priority="80">
      <match type="string" offset="0:1024" value="&lt;AnnotatedECG"/>
    </magic>
    <glob pattern="*.xml" weight="10"/>
  </mime-type>
  <mime-type type="application/x-ge-muse+xml">
    <comment>GE MUSE ECG</comment>
    <comment xml:lang="ja">GE MUSE 心電図</comment>
    <sub-class-of type="application/xml"/>
    <magic priority="80">
      <match type="string" offset="0:1024" value="&lt;RestingECG"/>
    </magic>
    <glob pattern="*.xml" weight="10"/>
  </mime-type>
  <mime-type type="application/x-philips-sierra+xml">
    <comment>Philips Sierra ECG</comment>
    <comment xml:lang="ja">Philips Sierra 心電図</comment>
    <sub-class-of type="application/xml"/>
    <magic priority="80">
      <match type="string" offset="0:1024" value="&lt;restingecgdata"/>
      <match type="string" offset="0:1024" value="&lt;\000r\000e\000s\000t\000i\000n\000g\000e\000c\000g"/>
    </magic>
    <glob pattern="*.xml" weight="10"/>
  </mime-type>
  <mime-type type="application/vnd.ant.fit">
    <comment>FIT activity</comment>
    <comment xml:lang="ja">FIT アクティビティ</comment>
    <magic>
      <match type="string" offset="8" value=".FIT"/>
    </magic>
    <glob pattern="*.fit" weight="40"/>
  </mime-type>
  <mime-type type="application/x-acqknowledge">
    <comment>AcqKnowledge recording</comment>
    <comment xml:lang="ja">AcqKnowledge 記録</comment>
    <glob pattern="*.acq"/>
  </mime-type>
  <mime-type type="application/x-matlab-data">
    <comment>MATLAB data</comment>
    <comment xml:lang="ja">MATLAB データ</comment>
    <magic>
      <match type="string" offset="0" value="MATLAB 5.0 MAT-file"/>
    </magic>
    <glob pattern="*.mat"/>
  </mime-type>
</mime-info>
