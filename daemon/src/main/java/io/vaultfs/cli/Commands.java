package io.vaultfs.cli;

import static java.util.Objects.requireNonNull;

import io.vaultfs.command.Action;
import io.vaultfs.command.branch.BranchCreateCommand;
import io.vaultfs.command.branch.BranchDeleteCommand;
import io.vaultfs.command.branch.BranchListCommand;
import io.vaultfs.command.branch.BranchMergeCommand;
import io.vaultfs.command.branch.CloneCommand;
import io.vaultfs.command.branch.WatchCommand;
import io.vaultfs.command.config.ConfigGetCommand;
import io.vaultfs.command.config.ConfigListCommand;
import io.vaultfs.command.config.ConfigSetCommand;
import io.vaultfs.command.desktop.DesktopInstallCommand;
import io.vaultfs.command.desktop.DesktopUninstallCommand;
import io.vaultfs.command.history.CatCommand;
import io.vaultfs.command.history.DeletedCommand;
import io.vaultfs.command.history.DiffCommand;
import io.vaultfs.command.history.LogCommand;
import io.vaultfs.command.history.RestoreCommand;
import io.vaultfs.command.meta.MetaGetCommand;
import io.vaultfs.command.meta.MetaListCommand;
import io.vaultfs.command.meta.MetaSetCommand;
import io.vaultfs.command.meta.MetaUnsetCommand;
import io.vaultfs.command.mount.InitCommand;
import io.vaultfs.command.mount.JoinCommand;
import io.vaultfs.command.mount.MountCommand;
import io.vaultfs.command.mount.UnmountCommand;
import io.vaultfs.command.safety.AdoptCommand;
import io.vaultfs.command.safety.BackupCommand;
import io.vaultfs.command.safety.FsckCommand;
import io.vaultfs.command.safety.MigrateCommand;
import io.vaultfs.command.safety.SealCommand;
import io.vaultfs.command.safety.VerifyCommand;
import io.vaultfs.command.search.IndexRebuildCommand;
import io.vaultfs.command.search.IndexStatusCommand;
import io.vaultfs.command.search.IndexWaitCommand;
import io.vaultfs.command.search.SearchCommand;
import io.vaultfs.command.search.SimilarCommand;
import io.vaultfs.command.snapshot.SnapshotCreateCommand;
import io.vaultfs.command.snapshot.SnapshotDeleteCommand;
import io.vaultfs.command.snapshot.SnapshotDiffCommand;
import io.vaultfs.command.snapshot.SnapshotListCommand;
import io.vaultfs.command.snapshot.SnapshotRollbackCommand;
import io.vaultfs.command.source.SourceAddCommand;
import io.vaultfs.command.source.SourceListCommand;
import io.vaultfs.command.source.SourceRemoveCommand;
import io.vaultfs.command.source.SourceSyncCommand;
import io.vaultfs.command.space.CompactCommand;
import io.vaultfs.command.space.GcCommand;
import io.vaultfs.command.space.PruneCommand;
import io.vaultfs.command.space.PurgeCommand;
import io.vaultfs.command.status.DoctorCommand;
import io.vaultfs.command.status.StatsCommand;
import io.vaultfs.command.status.StatusCommand;
import io.vaultfs.command.status.SyncCommand;
import io.vaultfs.command.tag.TagAddCommand;
import io.vaultfs.command.tag.TagColorCommand;
import io.vaultfs.command.tag.TagDeleteCommand;
import io.vaultfs.command.tag.TagFindCommand;
import io.vaultfs.command.tag.TagListCommand;
import io.vaultfs.command.tag.TagRemoveCommand;
import io.vaultfs.command.tag.TagRenameCommand;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The commands by name. Only the one that is asked for is loaded, which keeps the start quick. */
final class Commands {
  /** In the order of the help. A name of two words belongs to the group of its first. */
  static final List<String> NAMES =
      List.of(
          "init",
          "join",
          "mount",
          "unmount",
          "status",
          "stats",
          "sync",
          "config get",
          "config set",
          "config list",
          "log",
          "cat",
          "diff",
          "restore",
          "deleted",
          "snapshot create",
          "snapshot list",
          "snapshot diff",
          "snapshot rollback",
          "snapshot delete",
          "branch create",
          "branch list",
          "branch merge",
          "branch delete",
          "clone",
          "watch",
          "prune",
          "purge",
          "gc",
          "compact",
          "tag add",
          "tag remove",
          "tag list",
          "tag find",
          "tag rename",
          "tag delete",
          "tag color",
          "meta set",
          "meta get",
          "meta unset",
          "meta list",
          "search",
          "similar",
          "index status",
          "index wait",
          "index rebuild",
          "source add",
          "source sync",
          "source list",
          "source remove",
          "fsck",
          "backup",
          "migrate",
          "adopt",
          "seal",
          "verify",
          "doctor",
          "desktop install",
          "desktop uninstall",
          "completion");

  static final String SUMMARY =
      "A drive that stores equal content once and keeps every saved version.";

  private static final Map<String, String> GROUPS =
      Map.of(
          "config", "Shows and changes the settings of a vault.",
          "snapshot", "Keeps, compares and returns to named states of the whole tree.",
          "tag", "Tags files and folders, and finds them by their tags.",
          "meta", "Keeps keys and values on files and folders.",
          "index", "Shows and mends the search index.",
          "source", "Brings outside folders into the vault.",
          "branch", "Forks the tree for free, and merges it back or drops it.",
          "desktop", "Sets up right-click actions in file managers.");

  private Commands() {}

  private static Action create(String name) {
    return switch (name) {
      case "init" -> new InitCommand();
      case "join" -> new JoinCommand();
      case "mount" -> new MountCommand();
      case "unmount" -> new UnmountCommand();
      case "status" -> new StatusCommand();
      case "stats" -> new StatsCommand();
      case "sync" -> new SyncCommand();
      case "config get" -> new ConfigGetCommand();
      case "config set" -> new ConfigSetCommand();
      case "config list" -> new ConfigListCommand();
      case "log" -> new LogCommand();
      case "cat" -> new CatCommand();
      case "diff" -> new DiffCommand();
      case "restore" -> new RestoreCommand();
      case "deleted" -> new DeletedCommand();
      case "snapshot create" -> new SnapshotCreateCommand();
      case "snapshot list" -> new SnapshotListCommand();
      case "snapshot diff" -> new SnapshotDiffCommand();
      case "snapshot rollback" -> new SnapshotRollbackCommand();
      case "snapshot delete" -> new SnapshotDeleteCommand();
      case "prune" -> new PruneCommand();
      case "purge" -> new PurgeCommand();
      case "gc" -> new GcCommand();
      case "compact" -> new CompactCommand();
      case "tag add" -> new TagAddCommand();
      case "tag remove" -> new TagRemoveCommand();
      case "tag list" -> new TagListCommand();
      case "tag find" -> new TagFindCommand();
      case "tag rename" -> new TagRenameCommand();
      case "tag delete" -> new TagDeleteCommand();
      case "tag color" -> new TagColorCommand();
      case "meta set" -> new MetaSetCommand();
      case "meta get" -> new MetaGetCommand();
      case "meta unset" -> new MetaUnsetCommand();
      case "meta list" -> new MetaListCommand();
      case "search" -> new SearchCommand();
      case "index status" -> new IndexStatusCommand();
      case "index wait" -> new IndexWaitCommand();
      case "index rebuild" -> new IndexRebuildCommand();
      case "fsck" -> new FsckCommand();
      case "backup" -> new BackupCommand();
      case "migrate" -> new MigrateCommand();
      case "adopt" -> new AdoptCommand();
      case "seal" -> new SealCommand();
      case "verify" -> new VerifyCommand();
      case "doctor" -> new DoctorCommand();
      case "desktop install" -> new DesktopInstallCommand();
      case "desktop uninstall" -> new DesktopUninstallCommand();
      case "completion" -> new CompletionCommand();
      case "similar" -> new SimilarCommand();
      case "source add" -> new SourceAddCommand();
      case "source sync" -> new SourceSyncCommand();
      case "source list" -> new SourceListCommand();
      case "source remove" -> new SourceRemoveCommand();
      case "branch create" -> new BranchCreateCommand();
      case "branch list" -> new BranchListCommand();
      case "branch merge" -> new BranchMergeCommand();
      case "branch delete" -> new BranchDeleteCommand();
      case "clone" -> new CloneCommand();
      case "watch" -> new WatchCommand();
      default -> throw new IllegalArgumentException(name);
    };
  }

  static boolean isGroup(String name) {
    return GROUPS.containsKey(name);
  }

  /** The first line of the help of a command or a group. */
  static String summary(String name) {
    return isGroup(name)
        ? requireNonNull(GROUPS.get(name))
        : parser(name).getCommandSpec().usageMessage().description()[0];
  }

  /** The words that can follow a group, or start a command line if the group is empty. */
  static List<String> members(String group) {
    String prefix = group.isEmpty() ? "" : group + " ";
    return NAMES.stream()
        .filter(name -> name.startsWith(prefix))
        .map(name -> name.substring(prefix.length()).split(" ", -1)[0])
        .distinct()
        .toList();
  }

  /** The parser of one command. Words are never expanded or unquoted: a name may start with '@'. */
  static CommandLine parser(String name) {
    return new CommandLine(create(name))
        .setCommandName("vaultfs " + name)
        .setExpandAtFiles(false)
        .setInterpolateVariables(false)
        .setOverwrittenOptionsAllowed(true);
  }

  private static String examples(String group) {
    String first =
        NAMES.stream()
            .filter(name -> name.startsWith(group.isEmpty() ? "mount" : group + " "))
            .findFirst()
            .orElseThrow();
    return "%nExample:%n" + parser(first).getCommandSpec().usageMessage().footer()[0];
  }

  /** A parser that holds all members of a group, or all commands if it is empty. For help. */
  static CommandLine overview(String group) {
    CommandSpec spec = CommandSpec.create().name(("vaultfs " + group).strip());
    spec.usageMessage()
        .description(GROUPS.getOrDefault(group, SUMMARY))
        .footer(examples(group), "%n'" + spec.name() + " COMMAND --help' explains a command.");
    CommandLine overview = new CommandLine(spec);
    for (String member : members(group)) {
      String name = (group + " " + member).strip();
      overview.addSubcommand(member, isGroup(name) ? overview(name) : parser(name));
    }
    return overview;
  }
}
