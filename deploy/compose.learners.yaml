# Lets the workers of compose.yaml run your own learners. Name both files, as docs/how-to/deploy.md shows.
services:
  worker:
    image: bjc-learners
    command: [worker, --connect, "coordinator:4080", --threads, "${WORKER_THREADS:-1}", --allow-commands]
    # Some process has to reap those that learners leave behind.
    init: true
