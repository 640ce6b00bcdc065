package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one vault must have. It knows nothing of commits, chunks or packs. */
final class Model {
  static final String MAIN = "main";

  final NavigableMap<String, TreeModel> branches = new TreeMap<>();

  /** Each snapshot has all branches as they were. */
  final NavigableMap<String, Map<String, TreeModel>> snapshots = new TreeMap<>();

  /** A few recent states of the main tree, which {@code --at} must give. */
  final List<PastState> states = new ArrayList<>();

  final Map<String, String> settings = new HashMap<>();

  /** The requests with an id that were sent. Those that are not known to be done have no time. */
  final Map<String, Optional<Time.Stamp>> requests = new HashMap<>();

  /** The contents and snapshots that users have made. Two vaults diverge when each has its own. */
  final Set<Object> work = new HashSet<>();

  boolean isBackup;

  record PastState(Instant clock, Time.Stamp time, NavigableMap<String, Entry> tree) {}

  /** Work that counts for as long as a snapshot or branch has the name. */
  record Named(String name, Time.Stamp made) {}

  /** Whether this vault still holds work that the other never had. */
  boolean hasWorkBeyond(Model other) {
    return work.stream()
        .filter(each -> !other.work.contains(each))
        .anyMatch(
            each ->
                !(each instanceof Named named)
                    || snapshots.containsKey(named.name())
                    || branches.containsKey(named.name()));
  }

  static Model ofNewVault() {
    Model model = new Model();
    model.branches.put(MAIN, new TreeModel());
    model.settings.putAll(
        Map.of(
            "history.every-commit", "1h",
            "history.versions", "30d",
            "history.deleted", "30d",
            "history.keep-versions", "10"));
    return model;
  }

  Model copy() {
    Model copy = new Model();
    copy.branches.putAll(copyOfBranches());
    copy.snapshots.putAll(snapshots);
    copy.states.addAll(states);
    copy.settings.putAll(settings);
    copy.requests.putAll(requests);
    copy.work.addAll(work);
    copy.isBackup = isBackup;
    return copy;
  }

  Map<String, TreeModel> copyOfBranches() {
    Map<String, TreeModel> copies = new TreeMap<>();
    branches.forEach((name, tree) -> copies.put(name, tree.copy()));
    return copies;
  }

  TreeModel tree(String branch) {
    return requireNonNull(branches.get(branch));
  }

  /** Null if the snapshot is missing, or older than the branch. */
  @Nullable TreeModel inSnapshot(String snapshot, String branch) {
    return snapshots.getOrDefault(snapshot, Map.of()).get(branch);
  }

  String setting(String key) {
    return requireNonNull(settings.get(key));
  }
}
