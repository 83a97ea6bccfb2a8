<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/beatwall/Beatwall">
    <file alias="style.css">resources/style.css</file>
    <file alias="gtk/help-overlay.ui">ui/shortcuts.ui</file>
    <file>ui/conclusion-form.ui</file>
    <file>ui/connect-dialog.ui</file>
    <file>ui/detail-page.ui</file>
    <file>ui/event-panel.ui</file>
    <file>ui/export-dialog.ui</file>
    <file>ui/finding-card.ui</file>
    <file>ui/finding-grid.ui</file>
    <file>ui/findings-header.ui</file>
    <file>ui/findings-page.ui</file>
    <file>ui/history-dialog.ui</file>
    <file>ui/import-page.ui</file>
    <file>ui/live-bar.ui</file>
    <file>ui/main-window.ui</file>
    <file>ui/measures-panel.ui</file>
    <file>ui/notes-button.ui</file>
    <file>ui/overview-strip.ui</file>
    <file>ui/preferences.ui</file>
    <file>ui/preview.ui</file>
    <file>ui/problems-dialog.ui</file>
    <file>ui/receive-page.ui</file>
    <file>ui/send-dialog.ui</file>
    <file>ui/sidebar-row.ui</file>
    <file>ui/sidebar.ui</file>
    <file>ui/status-bar.ui</file>
    <file>ui/straps-dialog.ui</file>
    <file>ui/stretch-bar.ui</file>
    <file>ui/stretch-comparison.ui</file>
    <file>ui/subject-dialog.ui</file>
    <file>ui/table-page.ui</file>
    <file>ui/tile-view.ui</file>
    <file>ui/trends-page.ui</file>
    <file>ui/wall-grid.ui</file>
    <file>ui/wall-page.ui</file>
  </gresource>
  <gresource prefix="/io/github/beatwall/Beatwall/icons/scalable/actions">
    <file alias="bw-calipers-symbolic.svg">resources/icons/bw-calipers-symbolic.svg</file>
    <file alias="bw-move-symbolic.svg">resources/icons/bw-move-symbolic.svg</file>
    <file alias="bw-pulse-symbolic.svg">resources/icons/bw-pulse-symbolic.svg</file>
    <file alias="bw-trends-symbolic.svg">resources/icons/bw-trends-symbolic.svg</file>
  </gresource>
  <gresource prefix="/io/github/beatwall/Beatwall/icons/scalable/apps">
    <file alias="io.github.beatwall.Beatwall.svg">data/icons/io.github.beatwall.Beatwall.svg</file>
  </gresource>
</gresources>
