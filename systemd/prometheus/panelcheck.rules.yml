groups:
  - name: panelcheck
    rules:
      - alert: PanelTimingOutOfSpec
        expr: panelcheck_output_verdict{verdict="fail"} == 1
        # A mode that a compositor tries and takes back is not worth waking anyone.
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} drives {{ $labels.output }} outside the panel's limits"
          description: "Run `panelcheck --once` there for the report."
      # With no datasheet, a warning is often the worst that a bad timing can get.
      - alert: PanelTimingDoubtful
        expr: panelcheck_output_verdict{verdict="warn"} == 1
        for: 1h
        labels:
          severity: info
        annotations:
          summary: "{{ $labels.instance }} has a lasting warning on {{ $labels.output }}"
          description: "Run `panelcheck --once` there for the report."
      - alert: PanelcheckBrokenFile
        expr: panelcheck_input_errors > 0
        for: 15m
        labels:
          severity: info
        annotations:
          summary: "panelcheck on {{ $labels.instance }} cannot use a panel, settings or waiver file"
          description: "`journalctl -u panelcheck -p err` names the file."
