package io.vaultfs.cli;

import static java.util.Objects.requireNonNull;

import io.vaultfs.command.Action;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The commands by name. Only the one that is asked for is loaded, which keeps the start quick. */
final class Commands {
  /**
   * Each command and its class below {@code io.vaultfs}, in the order of the help. A name of two
   * words belongs to the group of its first. A class literal would load its class at every start.
   */
  private static final Map<String, String> CLASSES =
      table(
          """
      init:              command.mount.InitCommand
      join:              command.mount.JoinCommand
      mount:             command.mount.MountCommand
      unmount:           command.mount.UnmountCommand
      status:            command.status.StatusCommand
      stats:             command.status.StatsCommand
      sync:              command.status.SyncCommand
      config get:        command.config.ConfigGetCommand
      config set:        command.config.ConfigSetCommand
      config list:       command.config.ConfigListCommand
      log:               command.history.LogCommand
      cat:               command.history.CatCommand
      diff:              command.history.DiffCommand
      restore:           command.history.RestoreCommand
      deleted:           command.history.DeletedCommand
      snapshot create:   command.snapshot.SnapshotCreateCommand
      snapshot list:     command.snapshot.SnapshotListCommand
      snapshot diff:     command.snapshot.SnapshotDiffCommand
      snapshot rollback: command.snapshot.SnapshotRollbackCommand
      snapshot delete:   command.snapshot.SnapshotDeleteCommand
      branch create:     command.branch.BranchCreateCommand
      branch list:       command.branch.BranchListCommand
      branch merge:      command.branch.BranchMergeCommand
      branch delete:     command.branch.BranchDeleteCommand
      clone:             command.branch.CloneCommand
      watch:             command.branch.WatchCommand
      prune:             command.space.PruneCommand
      purge:             command.space.PurgeCommand
      gc:                command.space.GcCommand
      compact:           command.space.CompactCommand
      tag add:           command.tag.TagAddCommand
      tag remove:        command.tag.TagRemoveCommand
      tag list:          command.tag.TagListCommand
      tag find:          command.tag.TagFindCommand
      tag rename:        command.tag.TagRenameCommand
      tag delete:        command.tag.TagDeleteCommand
      tag color:         command.tag.TagColorCommand
      meta set:          command.meta.MetaSetCommand
      meta get:          command.meta.MetaGetCommand
      meta unset:        command.meta.MetaUnsetCommand
      meta list:         command.meta.MetaListCommand
      search:            command.search.SearchCommand
      similar:           command.search.SimilarCommand
      index status:      command.search.IndexStatusCommand
      index wait:        command.search.IndexWaitCommand
      index rebuild:     command.search.IndexRebuildCommand
      source add:        command.source.SourceAddCommand
      source sync:       command.source.SourceSyncCommand
      source list:       command.source.SourceListCommand
      source remove:     command.source.SourceRemoveCommand
      fsck:              command.safety.FsckCommand
      backup:            command.safety.BackupCommand
      migrate:           command.safety.MigrateCommand
      adopt:             command.safety.AdoptCommand
      seal:              command.safety.SealCommand
      verify:            command.safety.VerifyCommand
      doctor:            command.status.DoctorCommand
      desktop install:   command.desktop.DesktopInstallCommand
      desktop uninstall: command.desktop.DesktopUninstallCommand
      completion:        cli.CompletionCommand
      """);

  static final List<String> NAMES = List.copyOf(CLASSES.keySet());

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

  private static Map<String, String> table(String rows) {
    Map<String, String> table = new LinkedHashMap<>();
    for (String row : rows.split("\n", 0)) {
      int colon = row.indexOf(':');
      table.put(row.substring(0, colon), row.substring(colon + 1).strip());
    }
    return table;
  }

  private static Action create(String name) {
    try {
      var constructor = Class.forName("io.vaultfs." + CLASSES.get(name)).getDeclaredConstructor();
      constructor.setAccessible(true);
      return (Action) constructor.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(name, e);
    }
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
