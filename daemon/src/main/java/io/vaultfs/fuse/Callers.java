package io.vaultfs.fuse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.Caller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Tells on whose behalf the kernel is asking. */
public final class Callers {
  private static final String GROUPS_LINE = "Groups:";

  private Callers() {}

  /** The user of the request that this thread is serving. */
  public static Caller current() {
    Request request = Request.current();
    Access user = request.access(0);
    if (user.uid() == 0) {
      return Caller.ROOT;
    }
    Set<Integer> groups = new HashSet<>(otherGroups(request.pid()));
    groups.add(user.gid());
    return new Caller(user.uid(), groups);
  }

  /**
   * The kernel sends one group only. The process is waiting for its answer, so it is still there.
   */
  private static List<Integer> otherGroups(int pid) {
    try {
      return Files.readAllLines(Path.of("/proc/" + pid + "/status"), ISO_8859_1).stream()
          .filter(line -> line.startsWith(GROUPS_LINE))
          .flatMap(line -> Stream.of(line.substring(GROUPS_LINE.length()).split("\\s")))
          .filter(group -> !group.isEmpty())
          .map(Integer::parseUnsignedInt)
          .toList();
    } catch (IOException hiddenFromTheDaemon) {
      return List.of();
    }
  }
}
