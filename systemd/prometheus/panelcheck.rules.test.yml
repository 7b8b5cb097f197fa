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

  - name: a lost rate has an alert of its own, and no second one
    interval: 1m
    input_series:
      - series: panelcheck_findings{instance="lost",output="card0-eDP-1",finding="rate-lost",status="warn"}
        values: 1x70
      - series: panelcheck_output_verdict{instance="lost",output="card0-eDP-1",verdict="warn"}
        values: 1x70
      - series: panelcheck_findings{instance="brief",output="card0-eDP-1",finding="vrr-lost",status="warn"}
        values: 1x5 stale
      - series: panelcheck_findings{instance="slow",output="card0-eDP-1",finding="faster-mode",status="note"}
        values: 1x70
    alert_rule_test:
      - eval_time: 65m
        alertname: PanelTimingDoubtful
      - eval_time: 16m
        alertname: PanelRateLost
        exp_alerts:
          - exp_labels:
              instance: lost
              output: card0-eDP-1
              finding: rate-lost
              status: warn
              severity: warning
            exp_annotations:
              summary: lost has lost a rate or variable refresh on card0-eDP-1
              description: Run `panelcheck history` there to see what was offered when.

  - name: three failures of a link in a day are reported, across a restart too, and two are not
    interval: 1m
    input_series:
      - series: panelcheck_events_total{instance="loose",output="card0-eDP-1",event="link-failed"}
        values: 0x10 1x10 2x10 0x10 1x20
      - series: panelcheck_events_total{instance="twice",output="card0-eDP-1",event="link-failed"}
        values: 0x10 1x10 2x50
      - series: panelcheck_events_total{instance="docked",output="card0-eDP-1",event="disconnected"}
        values: 0+1x70
    alert_rule_test:
      - eval_time: 35m
        alertname: PanelLinkKeepsFailing
      - eval_time: 60m
        alertname: PanelLinkKeepsFailing
        exp_alerts:
          - exp_labels:
              instance: loose
              output: card0-eDP-1
              event: link-failed
              severity: warning
            exp_annotations:
              summary: The link to card0-eDP-1 of loose keeps failing
              description: Run `sudo panelcheck --once --diagnose` there, and check the panel's cable.

  - name: a lit panel that stays unknown is reported, and a closed lid is not
    interval: 1m
    input_series:
      - series: panelcheck_output_verdict{instance="blind",output="card0-eDP-1",verdict="unknown"}
        values: 1x70
      - series: panelcheck_output_verdict{instance="closed",output="card0-eDP-1",verdict="unknown"}
        values: 1x70
      - series: panelcheck_findings{instance="closed",output="card0-eDP-1",finding="display-off",status="note"}
        values: 1x70
    alert_rule_test:
      - eval_time: 30m
        alertname: PanelNotJudged
      - eval_time: 65m
        alertname: PanelNotJudged
        exp_alerts:
          - exp_labels:
              instance: blind
              output: card0-eDP-1
              verdict: unknown
              severity: info
            exp_annotations:
              summary: card0-eDP-1 of blind cannot be judged
              description: Run `panelcheck --once` there for the reason.

  - name: a dead service is reported, and neither a sleeping machine nor one without it
    interval: 1m
    input_series:
      - series: up{instance="dead",job="node"}
        values: 1x40
      - series: panelcheck_input_errors{instance="dead",job="node"}
        values: 0x10 stale
      - series: up{instance="asleep",job="node"}
        values: 1x10 0x30
      - series: panelcheck_input_errors{instance="asleep",job="node"}
        values: 0x10 stale
      - series: up{instance="alive",job="node"}
        values: 1x40
      - series: panelcheck_input_errors{instance="alive",job="node"}
        values: 0x40
      - series: up{instance="server",job="node"}
        values: 1x40
    alert_rule_test:
      - eval_time: 30m
        alertname: PanelcheckDown
        exp_alerts:
          - exp_labels:
              instance: dead
              job: node
              severity: warning
            exp_annotations:
              summary: panelcheck on dead has stopped
              description: Run `systemctl status panelcheck` there.
