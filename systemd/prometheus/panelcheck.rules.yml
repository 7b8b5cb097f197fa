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
        expr: >
          panelcheck_output_verdict{verdict="warn"} == 1
          unless on (instance, output) panelcheck_findings{finding=~"rate-lost|vrr-lost"}
        for: 1h
        labels:
          severity: info
        annotations:
          summary: "{{ $labels.instance }} has a lasting warning on {{ $labels.output }}"
          description: "Run `panelcheck --once` there for the report."
      - alert: PanelRateLost
        expr: panelcheck_findings{finding=~"rate-lost|vrr-lost"} > 0
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} has lost a rate or variable refresh on {{ $labels.output }}"
          description: "Run `panelcheck history` there to see what was offered when."
      # The next modeset mends a failed link, so only the counter shows it. Since increase()
      # extrapolates, two failures can count as a little more.
      - alert: PanelLinkKeepsFailing
        expr: increase(panelcheck_events_total{event="link-failed"}[1d]) > 2.9
        labels:
          severity: warning
        annotations:
          summary: "The link to {{ $labels.output }} of {{ $labels.instance }} keeps failing"
          description: "Run `sudo panelcheck --once --diagnose` there, and check the panel's cable."
      # A laptop that was started with its lid closed has nothing to judge.
      - alert: PanelNotJudged
        expr: >
          panelcheck_output_verdict{verdict="unknown"} == 1
          unless on (instance, output) panelcheck_findings{finding=~"display-off|gpu-asleep"}
        for: 1h
        labels:
          severity: info
        annotations:
          summary: "{{ $labels.output }} of {{ $labels.instance }} cannot be judged"
          description: "Run `panelcheck --once` there for the reason."
      # The metrics go when the service does. A machine that is off or asleep is not `up`.
      - alert: PanelcheckDown
        expr: >
          up == 1
          and on (instance, job) last_over_time(panelcheck_input_errors[7d])
          unless on (instance, job) panelcheck_input_errors
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "panelcheck on {{ $labels.instance }} has stopped"
          description: "Run `systemctl status panelcheck` there."
      - alert: PanelcheckBrokenFile
        expr: panelcheck_input_errors > 0
        for: 15m
        labels:
          severity: info
        annotations:
          summary: "panelcheck on {{ $labels.instance }} cannot use a panel, settings or waiver file"
          description: "`journalctl -u panelcheck -p err` names the file."
