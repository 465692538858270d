# Stands between a worker and its learner, and outlives both. The worker holds the other end of standard input, which
# ends when the worker does, however that happens. Then all that the learner started is killed, and its folder removed.
# Standard output reports the learner's exit code, and standard error carries all that it prints.
folder=$LEARNER_FOLDER
unset LEARNER_FOLDER DOTNET_EnableDiagnostics
trap '' HUP INT TERM PIPE

if read -r _; then
  {
    (trap - HUP INT TERM PIPE; . "$folder/start") </dev/null >&2
    echo "$?"
  } &
  read -r _
fi

# On Linux each orphan becomes a child of this shell, even one that has left its session. A parent can die in mid-scan,
# so it takes two scans that find nothing. A process that is stuck in the kernel is not waited for without end.
clean=0
scans=0
while [ "$clean" -lt 2 ] && [ "$scans" -lt 500 ]; do
  clean=$((clean + 1))
  scans=$((scans + 1))
  for stat in /proc/[0-9]*/stat; do
    read -r line <"$stat" || continue
    # After the name in brackets come the state and the parent.
    set -- ${line##*) }
    [ "$2" = "$$" ] || continue
    kill -KILL "${line%% *}"
    [ "$1" = Z ] || clean=0
  done
done 2>/dev/null

rm -rf "$folder" || { chmod -R u+rwx "$folder"; rm -rf "$folder"; }

# Where there is no /proc, the process group is what is left to go by.
kill -KILL 0
