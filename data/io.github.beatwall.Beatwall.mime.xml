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
</mime-info>
