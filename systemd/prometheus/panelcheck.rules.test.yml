# promtool test rules panelcheck.rules.test.yml
rule_files:
  - panelcheck.rules.yml
evaluation_interval: 1m

tests:
  - name: only a violation that lasts raises the alert, and its end clears it
    interval: 1m
    input_series:
      - series: panelcheck_output_verdict{instance="bad",output="card0-eDP-1",panel="B156XTT01.1",limits="datasheet",verdict="fail"}
        values: 1x9 0x5
      - series: panelcheck_output_verdict{instance="brief",output="card0-eDP-1",panel="B156XTT01.1",limits="datasheet",verdict="fail"}
        values: 1x2 0x12
      - series: panelcheck_output_verdict{instance="doubtful",output="card0-eDP-1",panel="B156XTT01.1",limits="datasheet",verdict="warn"}
        values: 1x15
    alert_rule_test:
      - eval_time: 2m
        alertname: PanelTimingOutOfSpec
      - eval_time: 6m
        alertname: PanelTimingOutOfSpec
        exp_alerts:
          - exp_labels:
              instance: bad
              output: card0-eDP-1
              panel: B156XTT01.1
              limits: datasheet
              verdict: fail
              severity: warning
            exp_annotations:
              summary: bad drives card0-eDP-1 outside the panel's limits
              description: Run `panelcheck --once` there for the report.
      - eval_time: 11m
        alertname: PanelTimingOutOfSpec

  - name: only a warning that lasts an hour is reported
    interval: 1m
    input_series:
      - series: panelcheck_output_verdict{instance="doubtful",output="card0-eDP-1",panel="",limits="edid",verdict="warn"}
        values: 1x70
      - series: panelcheck_output_verdict{instance="brief",output="card0-eDP-1",panel="",limits="edid",verdict="warn"}
        values: 1x30 0x40
      - series: panelcheck_output_verdict{instance="good",output="card0-eDP-1",panel="",limits="edid",verdict="pass"}
        values: 1x70
    alert_rule_test:
      - eval_time: 25m
        alertname: PanelTimingDoubtful
      - eval_time: 65m
        alertname: PanelTimingDoubtful
        exp_alerts:
          - exp_labels:
              instance: doubtful
              output: card0-eDP-1
              limits: edid
              verdict: warn
              severity: info
            exp_annotations:
              summary: doubtful has a lasting warning on card0-eDP-1
              description: Run `panelcheck --once` there for the report.

  - name: a file that stays broken is reported
    interval: 1m
    input_series:
      - series: panelcheck_input_errors{instance="broken"}
        values: 2x20
      - series: panelcheck_input_errors{instance="sound"}
        values: 0x20
    alert_rule_test:
      - eval_time: 16m
        alertname: PanelcheckBrokenFile
        exp_alerts:
          - exp_labels:
              instance: broken
              severity: info
            exp_annotations:
              summary: panelcheck on broken cannot use a panel, settings or waiver file
              description: "`journalctl -u panelcheck -p err` names the file."
