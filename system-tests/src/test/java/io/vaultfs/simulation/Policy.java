package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Honest retention: what the manual lets a prune take.
 *
 * @param counted which of the model's two measures of time it goes by
 */
record Policy(
    Duration states,
    Duration versions,
    Duration deleted,
    int lastVersions,
    Function<Time.Stamp, Duration> counted) {

  static Policy of(Model model, Function<Time.Stamp, Duration> counted) {
    return new Policy(
        Time.parse(model.setting("history.every-commit")),
        Time.parse(model.setting("history.versions")),
        Time.parse(model.setting("history.deleted")),
        Integer.parseInt(model.setting("history.keep-versions")),
        counted);
  }

  Policy olderThan(Duration age) {
    return new Policy(age, age, age, lastVersions, counted);
  }

  Policy keeping(int count) {
    return new Policy(states, Duration.ZERO, deleted, count, counted);
  }

  /** For when saves that the permit cannot see yet may push a version out of the last few. */
  Policy byAgeAlone() {
    return new Policy(states, versions, deleted, 0, counted);
  }

  /** Looks at which file has which versions now. Ages are judged when the permit is used. */
  Permit permit(World world) {
    Map<String, Map<String, List<Bytes>>> files = new HashMap<>();
    Map<String, Map<String, Entry>> remains = new HashMap<>();
    for (String branch : world.model().branches.keySet()) {
      files.put(branch, Views.versions(world.vault().on(branch).vfs()));
      remains.put(branch, Views.deleted(world.vault().on(branch).vfs()));
    }
    return new Permit()
        .droppingStates(state -> !isYounger(world, state.time(), states))
        .dropping(
            (branch, bytes) ->
                !keepsAsDeleted(world, branch, requireNonNull(remains.get(branch)), bytes)
                    && !keepsAsVersion(world, branch, requireNonNull(files.get(branch)), bytes));
  }

  private boolean keepsAsDeleted(
      World world, String branch, Map<String, Entry> remains, Bytes bytes) {
    return remains.entrySet().stream()
        .anyMatch(
            each ->
                each.getValue().bytes().equals(bytes)
                    && wasDeletedLately(world, branch, each.getKey(), bytes));
  }

  private boolean keepsAsVersion(
      World world, String branch, Map<String, List<Bytes>> files, Bytes bytes) {
    Time.Stamp written = world.firstWritten(bytes);
    for (Map.Entry<String, List<Bytes>> file : files.entrySet()) {
      List<Bytes> all = file.getValue();
      int place = all.lastIndexOf(bytes);
      boolean fileStays =
          world.model().tree(branch).isFile(file.getKey())
              || isYounger(world, written, deleted)
              || wasDeletedLately(world, branch, file.getKey(), all.get(all.size() - 1));
      if (place >= 0
          && fileStays
          && (all.size() - place <= lastVersions || isYounger(world, written, versions))) {
        return true;
      }
    }
    return false;
  }

  private boolean wasDeletedLately(World world, String branch, String path, Bytes bytes) {
    TreeModel.Deletion deletion = world.model().tree(branch).deletions.get(path);
    return deletion != null
        && deletion.bytes().equals(bytes)
        && isYounger(world, deletion.time(), deleted);
  }

  private boolean isYounger(World world, Time.Stamp then, Duration limit) {
    return counted.apply(world.machine.time.stamp()).minus(counted.apply(then)).compareTo(limit)
        < 0;
  }
}
