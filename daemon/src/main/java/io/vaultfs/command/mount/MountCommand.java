package io.vaultfs.command.mount;

import static java.util.Objects.requireNonNull;

import io.vaultfs.command.Action;
import io.vaultfs.command.Client;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.control.Invocation;
import io.vaultfs.control.Locations;
import io.vaultfs.daemon.Adapters;
import io.vaultfs.daemon.Daemon;
import io.vaultfs.daemon.Logging;
import io.vaultfs.daemon.MountChecks;
import io.vaultfs.daemon.MountOptions;
import io.vaultfs.daemon.MountRequest;
import io.vaultfs.daemon.ReservedSpace;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.history.Branches;
import io.vaultfs.host.HostPaths;
import io.vaultfs.text.Escapes;
import io.vaultfs.vault.Backends;
import io.vaultfs.vault.Layout;
import io.vaultfs.vault.Vault;
import io.vaultfs.vault.VaultFolder;
import io.vaultfs.vault.VaultOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code vaultfs mount}. */
@Command(
    description = "Mounts a vault, and goes to the background once it answers.",
    footer = "  vaultfs mount --create ~/vault ~/Vault")
final class MountCommand extends Action {
  @Parameters(index = "0", paramLabel = "VAULT", description = "The vault's folder.")
  private String vault;

  @Parameters(index = "1", paramLabel = "DIR", description = "An empty folder to mount it on.")
  private String point;

  @Option(names = "--create", description = "Make the vault and the folder if they are missing.")
  private boolean create;

  @Option(
      names = "--backend",
      paramLabel = "NAME",
      description = "For a new vault: lmdb or sqlite.")
  private @Nullable String backend;

  @Option(
      names = {"-f", "--foreground"},
      description = "Serve until unmounted or stopped.")
  private boolean foreground;

  @Option(names = "--read-only", description = "Change nothing.")
  private boolean readOnly;

  @Option(names = "--allow-other", description = "Let other users in, as the files' modes allow.")
  private boolean allowOther;

  @Option(names = "--adapter", paramLabel = "NAME", description = "auto, jnr-fuse or libfuse3.")
  private String adapter = Adapters.AUTO;

  @Option(names = "--snapshot", paramLabel = "NAME", description = "Show a snapshot, read-only.")
  private @Nullable String snapshot;

  @Option(
      names = "--branch",
      paramLabel = "NAME",
      description = "Show a branch, beside the main tree or alone.")
  private String branch = Branches.MAIN;

  @Option(
      names = "-o",
      split = ",",
      paramLabel = "OPTION",
      description = "Such as dev,suid,noexec.")
  private List<String> options = new ArrayList<>();

  private boolean created;

  @Override
  public int start(Client client) {
    if (!foreground && !Background.isAwaited()) {
      throw new UsageException("without the vaultfs launcher, mount needs --foreground");
    }
    checkUsage();
    Path folder = HostPaths.resolvePlain(vault);
    MountRequest request = request(HostPaths.resolvePlain(point));
    Invocation invocation =
        client.invocation(Locations.of(Map.of(point, request.point().toString())));

    if (!create || new VaultFolder(folder).isVault()) {
      checkBackend(VaultFolder.existing(folder), client.terminal());
    }
    MountChecks.check(folder, request, create);

    Adapters.choose(adapter);
    if (create && !new VaultFolder(folder).isVault()) {
      String name = Objects.requireNonNullElse(backend, Backends.DEFAULT);
      UsageException.check(() -> Layout.local(name).checked());
      checkMayCreate(folder);
      Vault.create(folder, name);
      created = true;
    }
    return client.reach(
        VaultFolder.existing(folder),
        invocation,
        request.options().contains("ro")
            ? VaultOptions.DEFAULT.withReadOnly(true)
            : new ReservedSpace(folder).guarding(VaultOptions.DEFAULT),
        opened -> serveHere(client, opened, request));
  }

  private void checkUsage() {
    UsageException.check(() -> HostPaths.local(vault));
    if (create) {
      UsageException.check(() -> HostPaths.local(point));
    }
    if (readOnly && options.contains("rw")) {
      throw new UsageException("--read-only and -o rw contradict each other; leave one out");
    }
  }

  /** With {@code --create}, the option says what to make if the vault is missing, and no more. */
  private void checkBackend(VaultFolder folder, Terminal terminal) {
    if (backend == null || backend.equals(folder.backend())) {
      return;
    }
    if (!create) {
      throw new UsageException(
          "the vault is on "
              + folder.backend()
              + ", and --backend is for a new one; leave it out, or see 'vaultfs migrate'");
    }
    terminal.note("The vault exists already, and stays on " + folder.backend() + ".");
  }

  /** Where a vault is clearly expected, an empty one would only hide the mistake. */
  private void checkMayCreate(Path folder) {
    if (snapshot != null || !branch.equals(Branches.MAIN)) {
      throw new VfsException(
          Reason.NOT_FOUND,
          folder + " is not a vault, so it has no snapshot or branch; check the path");
    }
    if (new VaultFolder(folder).usesServers()) {
      throw new VfsException(
          Reason.NOT_FOUND, "the init or join of " + folder + " was never finished; run it again");
    }
  }

  private MountRequest request(Path resolved) {
    if (!Adapters.NAMES.contains(adapter)) {
      throw new UsageException(
          "there is no adapter '" + adapter + "'; there are: " + String.join(", ", Adapters.NAMES));
    }
    List<String> all = new ArrayList<>(options);
    if (allowOther) {
      all.add("allow_other");
    }
    if (readOnly) {
      all.add("ro");
    }
    return new MountRequest(
        resolved, adapter, branch, snapshot, UsageException.check(() -> MountOptions.check(all)));
  }

  private int serveHere(Client client, Vault opened, MountRequest request) {
    try (opened) {
      if (opened.isReadOnly()) {
        Logging.into(opened);
      }
      if (opened.folder().usesServers()) {
        Vault.checkServers(opened.folder().path());
      }
      checkMayWrite(opened, request);
      Background.dropInheritedPipes();
      Daemon daemon = client.becomeDaemon(opened);
      // SIGTERM, SIGINT and SIGHUP run this. Halting makes a clean stop end with status 0.
      Thread onSignal = new Thread(() -> Runtime.getRuntime().halt(daemon.terminate() ? 0 : 1));
      Runtime.getRuntime().addShutdownHook(onSignal);
      daemon.serve(
          request,
          () -> {
            mounted(client.terminal(), opened.folder().path(), request);
            if (Background.isAwaited()) {
              Background.detach(opened.folder());
            }
          });
      dropHook(onSignal);
      return 0;
    }
  }

  /** A copy would otherwise take writes that no commit can keep. */
  private static void checkMayWrite(Vault opened, MountRequest request) {
    if (!request.isReadOnly()) {
      opened.copier().checkMayWrite();
    }
  }

  private static void dropHook(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException alreadyRunning) {
      // A signal ended the mount, and the hook is about to end the process.
    }
  }

  /** The vault has a daemon already, which takes on this mount too. */
  @Override
  public int serve(Daemon daemon, Invocation invocation, Terminal terminal) {
    if (foreground && (snapshot != null || !branch.equals(Branches.MAIN))) {
      throw new VfsException(
          Reason.BUSY,
          "the vault is already mounted, and its daemon serves all its mounts; omit --foreground");
    }
    MountRequest request =
        request(Path.of(requireNonNull(invocation.locations().paths().get(point))));
    checkMayWrite(daemon.vault(), request);
    daemon.mount(request);
    return mounted(terminal, daemon.vault().folder().path(), request);
  }

  private int mounted(Terminal terminal, Path folder, MountRequest request) {
    return report(
        terminal,
        new Result(folder, request.point()),
        Escapes.forTerminal(
            "Mounted "
                + (created ? "the new vault " : "")
                + folder
                + " on "
                + request.point()
                + "."));
  }

  record Result(Path vault, Path mountPoint) {}
}
