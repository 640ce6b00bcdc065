package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.Vfs;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.History;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.history.Version;
import io.vaultfs.store.Rows;
import io.vaultfs.testing.Drive;
import io.vaultfs.vault.Vault;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads all of a vault and compares it with its model. A difference that the permit allows goes
 * into the model, and any other is a violation.
 */
record Audit(Vault vault, Model model, Permit permit, Predicate<Bytes> wasWritten) {
  void run() {
    listSnapshots();
    listBranches();
    for (String branch : model.branches.keySet()) {
      Vfs vfs = vault.on(branch).vfs();
      checkLive(branch, vfs);
      checkHistory(branch, vfs);
      List.copyOf(model.snapshots.keySet()).forEach(name -> checkSnapshot(name, branch, vfs));
    }
    checkStates();
  }

  private void listSnapshots() {
    List<String> found = new Drive(vault.vfs()).list("/.vault/snapshots");
    for (String name : union(found, model.snapshots.keySet())) {
      if (!found.contains(name)) {
        Violation.require(permit.deletesSnapshot.test(name), "the snapshot %s is gone", name);
        model.snapshots.remove(name);
      } else if (!model.snapshots.containsKey(name)) {
        Violation.require(permit.makesSnapshot.test(name), "the snapshot %s has appeared", name);
        model.snapshots.put(name, model.copyOfBranches());
      }
    }
  }

  private void listBranches() {
    List<String> found = new ArrayList<>(List.of(Model.MAIN));
    vault.branches().list().forEach(branch -> found.add(branch.name().toString()));
    for (String name : union(found, model.branches.keySet())) {
      if (!found.contains(name)) {
        Violation.require(permit.deletesBranch.test(name), "the branch %s is gone", name);
        model.branches.remove(name);
        model.snapshots.replaceAll((snapshot, trees) -> replaced(trees, name, null));
      } else if (!model.branches.containsKey(name)) {
        Violation.require(permit.makesBranch.containsKey(name), "the branch %s has appeared", name);
        model.branches.put(name, requireNonNull(permit.makesBranch.get(name)));
      }
    }
  }

  private void checkLive(String branch, Vfs vfs) {
    TreeModel tree = model.tree(branch);
    NavigableMap<String, Entry> found = Views.tree(vfs, "/");
    for (String path : differences(tree.live, found)) {
      Entry entry = found.get(path);
      Violation.require(
          permit.changes.test(branch, path),
          "%s on %s should be %s, and is %s",
          path,
          branch,
          describe(tree.live.get(path)),
          describe(entry));
      Violation.require(
          entry == null || !entry.hasContent() || wasWritten.test(entry.bytes()),
          "%s on %s has bytes that nobody wrote: %s",
          path,
          branch,
          describe(entry));
    }
    tree.adopt(found);
  }

  private void checkHistory(String branch, Vfs vfs) {
    TreeModel tree = model.tree(branch);
    Set<Bytes> found = new HashSet<>();
    // What only an ignored file has goes when that file does, so it is promised no longer.
    Set<Bytes> inIgnored = new HashSet<>();
    Views.versions(vfs)
        .forEach((path, all) -> (Paths.isIgnored(path) ? inIgnored : found).addAll(all));
    Views.deleted(vfs).values().stream()
        .filter(Entry::isFile)
        .forEach(entry -> found.add(entry.bytes()));
    for (Bytes bytes : found) {
      Violation.require(
          bytes.size() == 0 || wasWritten.test(bytes),
          "the history of %s has bytes that nobody wrote: %s",
          branch,
          bytes);
    }
    tree.live.forEach(
        (path, entry) -> (Paths.isIgnored(path) ? inIgnored : found).add(entry.bytes()));
    for (Bytes bytes : List.copyOf(tree.kept)) {
      if (!found.contains(bytes) && !isCovered(branch, bytes)) {
        Violation.require(
            permit.drops.test(branch, bytes) || inIgnored.contains(bytes),
            "%s is gone from the versions and deleted files of %s",
            bytes,
            branch);
        tree.kept.remove(bytes);
      }
    }
  }

  /**
   * A folder that is moved to the name of a deleted one does not continue it. Where both have a
   * file of one name, the views show only the newer one's history, and the other is looked up
   * instead.
   */
  private boolean isCovered(String branch, Bytes bytes) {
    History history = vault.on(branch).history();
    OpenBranch open = vault.branches().branch(branch);
    Rows rows = open.tree().present().rows();
    return model.tree(branch).pastOfName.keySet().stream()
        .filter(path -> !Paths.isIgnored(path))
        .flatMap(path -> open.at(VaultPath.parse(path)).deletions().stream())
        .filter(deleted -> deleted.inode().isFile())
        .map(FormerEntry::inode)
        .flatMap(
            file ->
                Stream.concat(
                    Stream.of(file.content()),
                    Chains.oldestFirst(rows, file.historyRef().id()).stream()
                        .map(Version::content)))
        .map(content -> history.pastFiles().open(Ino.ROOT, OpenMode.READ, () -> content))
        .anyMatch(file -> Bytes.of(Drive.readAndClose(file)).equals(bytes));
  }

  private void checkSnapshot(String name, String branch, Vfs vfs) {
    TreeModel wanted = model.inSnapshot(name, branch);
    if (wanted == null) {
      return;
    }
    NavigableMap<String, Entry> found = Views.tree(vfs, "/.vault/snapshots/" + name);
    List<String> differences = differences(wanted.live, found);
    for (String path : differences) {
      Entry was = wanted.live.get(path);
      Violation.require(
          branch.equals(Model.MAIN)
              && was != null
              && !found.containsKey(path)
              && permit.erases.test(wanted, path),
          "%s in the snapshot %s of %s should be %s, and is %s",
          path,
          name,
          branch,
          describe(was),
          describe(found.get(path)));
    }
    if (!differences.isEmpty()) {
      TreeModel left = wanted.copy();
      differences.forEach(left.live::remove);
      model.snapshots.put(name, replaced(requireNonNull(model.snapshots.get(name)), branch, left));
    }
  }

  private void checkStates() {
    model.states.removeIf(permit.dropsState);
    for (Model.PastState state : model.states) {
      NavigableMap<String, Entry> found = Views.tree(vault.vfs(), "/.vault/at/" + state.clock());
      for (String path : differences(state.tree(), found)) {
        throw new Violation(
            "%s at %s should be %s, and is %s",
            path, state.clock(), describe(state.tree().get(path)), describe(found.get(path)));
      }
    }
  }

  /** Copies of the model share the trees of a snapshot, so those are never changed in place. */
  private static Map<String, TreeModel> replaced(
      Map<String, TreeModel> trees, String branch, @Nullable TreeModel tree) {
    Map<String, TreeModel> copy = new TreeMap<>(trees);
    copy.compute(branch, (name, old) -> tree);
    return copy;
  }

  static List<String> differences(Map<String, Entry> one, Map<String, Entry> other) {
    return union(one.keySet(), other.keySet()).stream()
        .filter(path -> !Objects.equals(one.get(path), other.get(path)))
        .toList();
  }

  private static Set<String> union(Collection<String> one, Collection<String> other) {
    Set<String> all = new TreeSet<>(one);
    all.addAll(other);
    return all;
  }

  static String describe(@Nullable Entry entry) {
    return entry == null ? "missing" : entry.toString();
  }
}
