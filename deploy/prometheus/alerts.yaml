groups:
  - name: bjc
    rules:
      # With every coordinator down there is no series at all, which a comparison would never notice.
      - alert: BjcNoLeader
        expr: absent(bjc_leader == 1)
        for: 1m
        annotations:
          summary: No coordinator leads.

      - alert: BjcStoreFailing
        expr: bjc_store_failing == 1 and on (instance) bjc_leader == 1
        for: 1m
        annotations:
          summary: The store cannot be written.

      # The age of a sweep's checkpoint is absent until there is one, and its hands are not.
      - alert: BjcSweepStalled
        expr: >
          changes(bjc_sweep_hands_done[5m]) == 0
          and on (instance, sweep) bjc_sweep_state{state="running"} == 1
          and on (instance) bjc_leader == 1
        for: 5m
        annotations:
          summary: Sweep {{ $labels.sweep }} is running and stores nothing.
