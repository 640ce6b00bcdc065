package io.vaultfs.simulation;

import static java.util.Objects.requireNonNull;

import io.vaultfs.check.Finding;
import io.vaultfs.chunk.FolderPackStore;
import io.vaultfs.cli.InProcess;
import io.vaultfs.fs.VfsException;
import io.vaultfs.spi.PackStore;
import io.vaultfs.support.Progress;
import io.vaultfs.testing.MemoryBackend;
import io.vaultfs.testing.Transcript;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A machine with its vaults, their models, and the one vault that is open. */
final class World implements AutoCloseable {
  /** The folder of the vault that a run begins with. */
  static final String ORIGINAL = "vault";

  final Machine machine = new Machine();

  /** The model of each vault, by its folder: the original, its backups and a copy. */
  final NavigableMap<String, Model> models = new TreeMap<>();

  final boolean onBucket;

  private final Consumer<String> log;
  private final Map<Bytes, Time.Stamp> written = new HashMap<>();

  /** The states since the last sync, oldest first. A crash must leave one of them. */
  private final List<Model> sinceSync = new ArrayList<>();

  private String site = ORIGINAL;
  private String branch = Model.MAIN;
  private @Nullable Vault vault;

  World(boolean onBucket, Consumer<String> log) {
    this.onBucket = onBucket;
    this.log = log;
  }

  void start() {
    String store = onBucket ? machine.bucketAddress() : "";
    Vault.create(folder(), new Layout(MemoryBackend.NAME, "", store), machine.options());
    models.put(site, Model.ofNewVault());
    mount(site);
  }

  Vault vault() {
    return requireNonNull(vault);
  }

  Model model() {
    return requireNonNull(models.get(site));
  }

  /** The name of the open vault's folder. */
  String site() {
    return site;
  }

  Path folder() {
    return machine.folder.resolve(site);
  }

  /** The branch that file operations go to. */
  String branch() {
    return model().branches.containsKey(branch) ? branch : Model.MAIN;
  }

  void switchTo(String other) {
    branch = other;
  }

  TreeModel tree() {
    return model().tree(branch());
  }

  /** For when the clock is set: a reading may then come twice, and name no one state. */
  void forgetStates() {
    Stream.concat(models.values().stream(), sinceSync.stream())
        .forEach(model -> model.states.clear());
  }

  /** Adds to what a replay prints. */
  void note(String text) {
    log.accept(text);
  }

  /** Looks at the vault without setting off a fault that is meant for the step itself. */
  <T> T calmly(Supplier<T> look) {
    return machine.faults.without(look);
  }

  /** Call before a content is handed to the product. */
  Bytes willWrite(Bytes bytes) {
    written.putIfAbsent(bytes, machine.time.stamp());
    return bytes;
  }

  Time.Stamp firstWritten(Bytes bytes) {
    return requireNonNull(written.get(bytes));
  }

  void mount(String name) {
    site = name;
    vault = Vault.open(folder(), machine.options());
    acknowledge();
  }

  void unmount() {
    vault().close();
    vault = null;
  }

  void sync() {
    vault().vfs().sync();
    acknowledge();
  }

  private void acknowledge() {
    sinceSync.clear();
    notePossibleState();
  }

  /** Says that a crash from now on may leave what the model has at this moment. */
  void notePossibleState() {
    sinceSync.add(model().copy());
  }

  /** Fails unless the open vault has all that its model has, but for what is permitted. */
  void audit(Permit permit) {
    audit(vault(), model(), permit);
  }

  private void audit(Vault open, Model model, Permit permit) {
    new Audit(open, model, permit, written::containsKey).run();
  }

  /** The same for a vault that is not open, which must also be free of faults. */
  void auditClosed(String name, Model model) {
    try (Vault other =
        Vault.open(machine.folder.resolve(name), machine.options().withReadOnly(true))) {
      audit(other, model, new Permit());
      requireSound(other);
    } catch (Violation e) {
      throw e.in(name);
    }
  }

  static void requireSound(Vault open) {
    for (Finding finding : open.checker().check(true, Progress.NONE).findings()) {
      throw new Violation("fsck finds " + finding.kind() + ": %s", finding.detail());
    }
  }

  /** Cuts the power and opens the vault again, which must be in some state since the last sync. */
  void crash() {
    List<Model> possible = List.copyOf(sinceSync);
    restart();
    Map<String, Map<String, Entry>> found = new HashMap<>();
    for (String name : model().branches.keySet()) {
      found.put(name, Views.tree(vault().on(name).vfs(), "/"));
    }
    Model survivor =
        possible.stream()
            .filter(
                state ->
                    found.keySet().stream()
                        .allMatch(name -> state.tree(name).live.equals(found.get(name))))
            .findFirst()
            .orElse(possible.get(0));
    models.put(site, survivor.copy());
    audit(new Permit());
    acknowledge();
  }

  private void restart() {
    machine.faults.cutPower();
    try {
      vault().close();
    } catch (VfsException e) {
      log.accept("the crash: " + e.getMessage());
    }
    machine.faults.clear();
    if (!vault().layout().store().isEmpty()) {
      mount(site);
      return;
    }
    try (PackStore packs = new FolderPackStore(vault().folder().packs())) {
      machine.disk.tear(packs, new Random(machine.time.uptimeNanos() / 1_000_000_000));
    }
    mount(site);
  }

  /** Runs file operations, each of which changes the model once it has succeeded. */
  void edit(Consumer<Editor> operations) {
    try {
      operations.accept(new Editor(this));
      if (machine.faults.isArmed()) {
        sync();
      }
    } catch (VfsException e) {
      if (!machine.faults.hasStruck()) {
        throw e;
      }
      log.accept(requireNonNull(e.getMessage()));
    }
    if (machine.faults.isArmed()) {
      if (endFault()) {
        crash();
      } else {
        sync();
        audit(new Permit());
      }
    }
  }

  /** Lets the fault pass, and returns whether it has brought the vault down. */
  private boolean endFault() {
    Faults faults = machine.faults;
    if (faults.cutsPower() || (faults.hasFailedSync() && vault().failure().isPresent())) {
      return true;
    }
    boolean failedSync = faults.hasFailedSync();
    faults.clear();
    try {
      vault().vfs().sync();
      return false;
    } catch (VfsException e) {
      Violation.require(failedSync, "commits fail after the fault has passed: %s", e.getMessage());
      return true;
    }
  }

  /** Runs a command line, and then checks that it has done no more than it is permitted to. */
  Answer command(Line line, Permit permit) {
    Optional<String> request = line.option("--request-id");
    boolean repeated = request.filter(model().requests::containsKey).isPresent();
    boolean inert = repeated || line.has("--dry-run");
    Answer typed = type(line);
    boolean done = typed.status() == 0 && !inert;
    if (!repeated && !line.has("--dry-run")) {
      request.ifPresent(
          id -> model().requests.put(id, Optional.of(machine.time.stamp()).filter(any -> done)));
    }
    settle(!inert && (done || typed.disturbed() || permit.partial) ? permit : new Permit());
    return new Answer(line, typed.status(), typed.output(), done, typed.disturbed());
  }

  /** Runs a command line and checks nothing but that it fails, if at all, in an orderly way. */
  Answer type(Line line) {
    Transcript console = new Transcript();
    List<String> words =
        line.replace("$HOME", machine.folder.toString())
            .replace("$CARD", "card://" + machine.name())
            .words();
    int status = InProcess.run(vault(), words, console);
    String output =
        console
            .all()
            .replace(machine.folder.toString(), "$HOME")
            .replace("card://" + machine.name(), "$CARD")
            .strip();
    log.accept("exit " + status + ": " + output);
    Violation.require(!output.contains("unexpected failure"), "'%s' broke: %s", line, output);
    return new Answer(line, status, output, status == 0, machine.faults.hasStruck());
  }

  /** One round of a mount's background work. Only damage or a fault may make it fail. */
  boolean tryUpkeep() {
    try {
      vault().upkeep().round(Progress.NONE);
      vault().upkeep().waitsFor().ifPresent(reason -> note("upkeep waits: " + reason));
      return true;
    } catch (VfsException e) {
      log.accept("upkeep: " + e.getMessage());
      return false;
    }
  }

  /** Ends any fault, makes all durable, and audits. */
  void settle(Permit permit) {
    if (machine.faults.isArmed() && endFault()) {
      restart();
    }
    vault().vfs().sync();
    audit(permit);
    acknowledge();
  }

  @Override
  public void close() {
    try (machine) {
      if (vault != null) {
        machine.faults.cutPower();
        vault.close();
      }
    } catch (VfsException e) {
      log.accept("the end: " + e.getMessage());
    }
  }
}
