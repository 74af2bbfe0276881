vars idle busy lock
rules
  idle >= 1, lock >= 1 -> idle' = idle - 1, lock' = lock - 1, busy' = busy + 1;
  busy >= 1 -> busy' = busy - 1, idle' = idle + 1, lock' = lock + 1;
init idle >= 1, busy = 0, lock = 1
target busy >= 2
