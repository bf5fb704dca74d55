import logging

from snakemake_interface_logger_plugins.common import LogEvent

from xling.experiments.launch.progress import Progress, failure_message

# Rough seconds on `ud`, by rule, kind or family. They only weigh the jobs in the bar.
SECONDS = {
    "compile": 15,
    "train_shared": 8,
    "report": 10,
    "train_arc_eager": 2,
    "arc-eager": 6,
    "concatenation": 6,
    "neural": 5,
    "projection": 30,
    "tag_bitext": 10,
    "align_bitext": 20,
    "project_by_ratio": 30,
    "compare_stages": 40,
    "train_network": 1000,
}


def expected_seconds(one_job):
    names = (one_job.rule.name, *one_job.wildcards)
    return next((SECONDS[name] for name in names if name in SECONDS), 1.5)


class Console(logging.Filter):
    """Turns Snakemake's messages into one bar. Its log file still gets them all."""

    def __init__(self, quiet):
        self.quiet, self.running, self.progress = quiet, False, None
        self.told_with_group = set()

    def start(self):
        if self.quiet:
            dag = workflow.dag
            self.progress = Progress(
                {dag.jobid(one): expected_seconds(one) for one in dag.needrun_jobs()}
            )

    def close(self):
        if self.progress:
            self.progress.close()

    def finish(self):
        self.close()
        summary = STUDY.work / "summary.txt"
        if summary.exists() and any(str(summary) in one.output for one in workflow.dag.jobs):
            print(f"\n{summary.read_text('utf-8')}", end="")
        elif any(one.rule.name == "ratio_page" for one in workflow.dag.jobs):
            print(f"The results are in {RATIO_RESULTS}/", file=sys.stderr)
        else:
            print(f"The results are in {RESULTS}/", file=sys.stderr)

    def filter(self, record):
        event, text = getattr(record, "event", None), str(record.msg)
        self.running |= event == LogEvent.WORKFLOW_STARTED
        if not self.running:
            # Such as `--lint`, `--summary` and `--report`.
            return True
        if event == LogEvent.JOB_ERROR:
            if self.told_with_group.isdisjoint(record.log):
                Progress.say(failure_message({record.rule_name: record.log}))
        elif event == LogEvent.GROUP_ERROR:
            logs = {}
            for member in record.job_error_info:
                logs.setdefault(member["rule_name"], []).extend(member["log"])
                self.told_with_group.update(member["log"])
            Progress.say(failure_message(logs))
        elif not self.quiet:
            return True
        elif event == LogEvent.JOB_FINISHED and self.progress:
            self.progress.advance(record.job_id)
        elif text.startswith("Nothing to be done"):
            Progress.say(text)
            self.finish()
        elif text.startswith("Trying to restart") or record.levelno >= logging.WARNING:
            # A script's exit code, with Snakemake's own traceback, would only hide the cause.
            if "CalledProcessError" not in text:
                Progress.say(text)
        return not self.quiet


CONSOLE = Console(quiet=not (ARGUMENTS.verbose or ARGUMENTS.printshellcmds))
if workflow.is_main_process and not ARGUMENTS.dryrun:
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            # Before Snakemake's own filter, which `--quiet` would make drop the failures.
            handler.filters.insert(0, CONSOLE)
