# The power cuts can fail: without the sync of packs, they lose what was acknowledged.
needs_root
gcc -shared -fPIC -x c -o unsynced.so - <<'C'
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>
int fdatasync(int descriptor) {
  char link[64], path[4096] = "";
  sprintf(link, "/proc/self/fd/%d", descriptor);
  readlink(link, path, sizeof path - 1);
  return strstr(path, ".pack") ? 0 : syscall(SYS_fdatasync, descriptor);
}
C
fails 'LOST in round.*pack' python3 -B "$SCRIPTS/../../../../soak/main.py" power --backend lmdb --rounds 20 \
  --preload "$SCRATCH/unsynced.so" --dir .
