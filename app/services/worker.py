"""Takes jobs from DBOS, takes over those of dead workers, and does the periodic work.

DBOS is one object for the whole process, so a process has one worker.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial

from dbos import DBOS, DBOSConfig, WorkflowSerializationFormat, WorkflowStatus

from app.core.settings import Settings
from app.db.base import Sessions, now
from app.db.engine import connect, is_outage
from app.db.storage import DISK_FULL, fault_of_storage
from app.services.cleaning import delete_old
from app.services.jobs import attempts
from app.services.jobs.liveness import SILENT_BEATS, Liveness
from app.services.jobs.queue import APPLICATION, APPLICATION_VERSION, BATCHES, RUNS, Queue
from app.services.jobs.runner import Interrupted, Runner
from app.services.schedules.runner import advance_runs, fire_due_schedules

log = logging.getLogger(__name__)

# Every worker calls each of these about once a second, so each must be safe beside copies of itself.
CHORES: list[Callable[[Sessions, Queue], object]] = [fire_due_schedules, advance_runs]

_POLL_S = {RUNS: 0.05, BATCHES: 0.1}
_CHORES_EVERY_S = 1.0
_CLEAN_EVERY_S = 60.0
_LOOK_FOR_ROOM_S = 1.0
_KEEP_WORKFLOWS = timedelta(minutes=10)


class Worker:
    def __init__(self, settings: Settings, sessions: Sessions, queue: Queue, runner: Runner) -> None:
        self._settings = settings
        self._sessions = sessions
        self._queue = queue
        self._runner = runner
        self._liveness = Liveness(runner.worker_id)
        # DBOS gets its own connections, so that a crowd of requests cannot keep it from polling.
        self._engine = connect(settings.database_url)
        self._in_hand: set[tuple[str | None, int]] = set()
        self._unattended: set[str] = set()
        self._begun = False
        self._stopping = threading.Event()
        self._stopped = threading.Event()
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        """On a full disk it returns, so that a server can answer reads, and begins once there is room."""
        if not self._begin_if_there_is_room():
            log.warning("%s This worker takes no jobs until there is room.", DISK_FULL)
            self._repeat(self._begin_if_there_is_room, _LOOK_FOR_ROOM_S)

    def _begin_if_there_is_room(self) -> bool:
        if self._begun:
            return True
        try:
            self._begin()
        except Exception as error:
            # DBOS cannot be launched a second time, even if the first failed.
            DBOS.destroy(destroy_registry=True)
            if not is_outage(error) or fault_of_storage(self._engine, error) != DISK_FULL:
                raise
        return self._begun

    def _begin(self) -> None:
        with self._sessions.begin() as session:
            self._liveness.beat(session)
        self._launch()
        self._begun = True
        self._repeat(self._watch_workers, self._settings.worker_timeout_s / SILENT_BEATS)
        self._repeat(self._clean, _CLEAN_EVERY_S)
        for chore in CHORES:
            self._repeat(partial(chore, self._sessions, self._queue), _CHORES_EVERY_S)
        log.info("Worker %s takes jobs", self._runner.worker_id)

    def stop(self) -> None:
        """Let the calculations in hand end, and leave the rest where any other worker takes it at once."""
        self._runner.drain(self._settings.shutdown_grace_s)
        self._stopping.set()
        for thread in self._threads:
            thread.join(2)
        DBOS.destroy(destroy_registry=True)
        self._stopped.set()
        if self._begun:
            _logging_errors(self._leave)
        self._engine.dispose()

    def _launch(self) -> None:
        config: DBOSConfig = {
            "name": APPLICATION,
            "application_version": APPLICATION_VERSION,
            "executor_id": self._runner.worker_id,
            "system_database_url": self._settings.database_url,
            "system_database_engine": self._engine,
            "run_migrations": False,
            "log_level": "WARNING",
        }
        # DBOS adds a handler in its own format unless it finds one. This way its lines join ours.
        logging.getLogger("dbos").handlers = [logging.NullHandler()]
        DBOS(config=config)
        # The workflows have no steps: each is safe to repeat whole, and the runner counts its attempts.
        portable = WorkflowSerializationFormat.PORTABLE

        @DBOS.workflow(name=RUNS, max_recovery_attempts=None, serialization_type=portable)
        def run(run_id: str) -> None:
            with self._holding():
                self._runner.run(run_id)

        @DBOS.workflow(name=BATCHES, max_recovery_attempts=None, serialization_type=portable)
        def run_rows(batch_id: str, first: int, last: int) -> None:
            with self._holding():
                self._runner.run_rows(batch_id, first, last)

        # One job more than there are processes, so that the next is at hand when a process comes free.
        for name, poll_s in _POLL_S.items():
            self._queue.register(name, self._settings.processes + 1, poll_s)
        DBOS.launch()

    @contextmanager
    def _holding(self) -> Iterator[None]:
        """An interrupted job keeps its place to the end, or DBOS would take further jobs from the queue."""
        execution = DBOS.workflow_id, threading.get_ident()
        self._in_hand.add(execution)
        try:
            yield
        except Interrupted:
            self._stopped.wait()
            raise
        finally:
            self._in_hand.remove(execution)

    def _repeat(self, work: Callable[[], object], every_s: float) -> None:
        def loop() -> None:
            while not self._stopping.is_set():
                _logging_errors(work)
                self._stopping.wait(every_s)

        self._threads.append(threading.Thread(target=loop, daemon=True))
        self._threads[-1].start()

    def _watch_workers(self) -> None:
        with self._sessions.begin() as session:
            self._liveness.beat(session)
        if self._settings.heartbeat_file:
            _logging_errors(self._settings.heartbeat_file.touch)
        # Jobs are listed first, because a worker has a heartbeat before it has a job.
        pending = DBOS.list_workflows(status="PENDING", load_input=False, load_output=False)
        with self._sessions.begin() as session:
            alive = self._liveness.drop_silent(session)
        gone = {job.executor_id for job in pending if job.executor_id} - alive
        if gone:
            log.warning("Requeuing the jobs of workers that are gone: %s", ", ".join(sorted(gone)))
            DBOS.recover_workflows(sorted(gone))
        self._take_up_own([job for job in pending if job.executor_id == self._runner.worker_id])

    def _take_up_own(self, mine: list[WorkflowStatus]) -> None:
        """If the answer to DBOS's commit is lost, its jobs stand under this worker's name and never start.

        A job is also unattended for a moment before it starts and after it ends, so it must be seen twice.
        """
        in_hand = {job_id for job_id, _ in self._in_hand.copy()}
        unattended = {job.workflow_id: job.name for job in mine if job.workflow_id not in in_hand}
        stranded, self._unattended = (
            self._unattended & unattended.keys(),
            unattended.keys() - self._unattended,
        )
        for job_id in stranded:
            log.warning("Requeuing job %s, which was taken and never started", job_id)
            DBOS.resume_workflow(job_id, queue_name=unattended[job_id])

    def _clean(self) -> None:
        while not self._stopping.is_set() and delete_old(self._sessions, self._settings.keep_days):
            self._stopping.wait(0.1)
        before = (now() - _KEEP_WORKFLOWS).isoformat()
        while not self._stopping.is_set():
            done = DBOS.list_workflows(
                status="SUCCESS", end_time=before, limit=500, load_input=False, load_output=False
            )
            if not done:
                break
            DBOS.delete_workflows([job.workflow_id for job in done])

    def _leave(self) -> None:
        with self._sessions.begin() as session:
            attempts.hand_back(session, self._runner.worker_id)
            self._liveness.leave(session)


def _logging_errors(work: Callable[[], object]) -> None:
    try:
        work()
    except Exception as error:
        if is_outage(error):
            log.warning("The database is not available: %s", getattr(error, "orig", error))
        else:
            log.exception("Periodic work failed, and will be tried again")
