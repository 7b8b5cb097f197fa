"""What docs/fleets.md describes, with the real tools, on the guest's loopback."""

import json
import re
import subprocess

from kernel.guest import wait_for
from kernel.machine import PANEL, overclocked
from support.program import CHECKOUT

TEXTFILE = "/run/panelcheck/panelcheck.prom"


def guide_block(containing):
    guide = (CHECKOUT / "docs/fleets.md").read_text()
    [block] = [b for b in re.findall(r"```\w+\n(.*?)```", guide, re.DOTALL) if containing in b]
    return block


def test_node_exporter_serves_the_verdict(guest, display, service):
    def scrape():
        return guest.attempt("curl --silent --fail 127.0.0.1:9100/metrics").stdout

    def verdicts():
        return re.findall(
            rf'^panelcheck_output_verdict{{.*panel="{PANEL}".*verdict="(\w+)"}} 1$', scrape(), re.M)

    service.start()
    guest.write("/etc/default/prometheus-node-exporter",
                'ARGS="--web.listen-address=127.0.0.1:9100 --collector.disable-defaults'
                ' --collector.textfile"\n')
    guest.write("/etc/panelcheck/panelcheck.toml", guide_block("textfile ="))
    guest.run(guide_block("ln -sf") + "systemctl restart prometheus-node-exporter")
    assert wait_for(verdicts, "the first metrics") == ["pass"]

    display.set_mode(overclocked())
    display.hotplug()
    wait_for(lambda: verdicts() == ["fail"], "the new verdict")
    assert "node_textfile_scrape_error 0" in scrape()

    # Neither a look nor a dark screen rewrites the file.
    written = guest.run(f"stat --format='%i %y' {TEXTFILE}")
    display.tell("blank")
    service.settled_entries()
    assert guest.run(f"stat --format='%i %y' {TEXTFILE}") == written

    service.stop()
    assert "panelcheck_" not in scrape()
    guest.run("systemctl stop prometheus-node-exporter")


def test_the_alert_rules_pass_their_tests():
    done = subprocess.run(["promtool", "test", "rules", "panelcheck.rules.test.yml"], text=True,
                          cwd=CHECKOUT / "systemd/prometheus", capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_guides_query_finds_which_kernel_lost_a_rate_on_which_model(tmp_path):
    series = []
    for instance, product, kernel, finding in [
            ("a", "Book", "6.13.1", "rate-lost"), ("b", "Book", "6.13.1", "rate-lost"),
            ("c", "Book", "6.12.4", "faster-mode"), ("d", "Slate", "6.13.1", "no-vrr")]:
        series += [f'panelcheck_machine_info{{instance="{instance}",vendor="Acme",'
                   f'product="{product}",kernel="{kernel}"}}',
                   f'panelcheck_findings{{instance="{instance}",finding="{finding}"}}']
    (tmp_path / "query.yml").write_text(json.dumps({"tests": [{
        "interval": "1m", "input_series": [{"series": one, "values": "1"} for one in series],
        "promql_expr_test": [{"expr": guide_block("rate-lost"), "eval_time": "0m", "exp_samples": [
            {"labels": '{vendor="Acme",product="Book",kernel="6.13.1"}', "value": 2}]}]}]}))
    done = subprocess.run(["promtool", "test", "rules", tmp_path / "query.yml"], text=True,
                          capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_fields_survive_systemd_journal_remote(guest, display, service):
    display.set_mode(overclocked())
    service.start()
    [sent] = service.wait_for_kind("violation")

    guest.run("mkdir -p /var/log/journal/remote\n"
              "systemd-run --unit=collector /lib/systemd/systemd-journal-remote"
              " --listen-http=127.0.0.1:19532 --output=/var/log/journal/remote")
    wait_for(lambda: guest.attempt("/lib/systemd/systemd-journal-upload --follow=no"
                                   " --url=http://127.0.0.1:19532").returncode == 0, "the upload")
    guest.run("systemctl stop collector")

    received = json.loads(guest.run(guide_block("--directory")).splitlines()[-1])
    fields = [key for key in sent if not key.startswith("_")]
    assert {key: received[key] for key in fields} == {key: sent[key] for key in fields}
