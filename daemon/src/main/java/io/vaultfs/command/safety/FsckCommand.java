package io.vaultfs.command.safety;

import io.vaultfs.check.Affected;
import io.vaultfs.check.Checker;
import io.vaultfs.check.Fault;
import io.vaultfs.check.Finding;
import io.vaultfs.check.Report;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code vaultfs fsck}. */
@Command(
    description =
        "Checks a vault, mounted or not, and names the files that a fault hits. Exits with 1 if one is left.",
    footer = "  vaultfs fsck --full ~/Vault")
final class FsckCommand extends PlaceCommand {
  private static final int MAX_FILES_SHOWN = 50;

  @Option(names = "--full", description = "Also read all content, and check every SHA-256.")
  private boolean full;

  @Option(
      names = "--repair",
      description = "Mend what can be mended. Nothing readable is discarded.")
  private boolean repair;

  @Override
  protected Needs needs() {
    return super.needs().writing(repair);
  }

  @Override
  protected int run(Context context) {
    Checker checker = context.vault().checker();
    Report result =
        repair ? checker.repair(full, context.progress()) : checker.check(full, context.progress());
    report(context.terminal(), result, () -> context.terminal().lines(lines(result)));
    return result.clean() ? 0 : 1;
  }

  private List<String> lines(Report report) {
    List<String> lines = new ArrayList<>();
    for (Finding finding : report.findings()) {
      String kind = finding.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      lines.add((finding.repaired() ? "repaired " : "") + kind + ": " + finding.detail());
      finding.affected().stream()
          .limit(MAX_FILES_SHOWN)
          .forEach(file -> lines.add("  " + describe(file)));
      if (finding.affected().size() > MAX_FILES_SHOWN) {
        lines.add(
            "  and " + (finding.affected().size() - MAX_FILES_SHOWN) + " more, which --json lists");
      }
    }
    if (report.findings().stream()
        .anyMatch(each -> each.repaired() && each.kind() == Fault.MISSING_INODE)) {
      lines.add(
          "A file that had no record may be older than it was, or gone. Compare it with a backup.");
    }
    long left = report.findings().stream().filter(finding -> !finding.repaired()).count();
    String checked =
        Terminal.count(report.inodes(), "inode")
            + " and "
            + Terminal.count(report.chunks(), "chunk");
    lines.add(
        report.clean()
            ? "The vault is clean: " + checked + (full ? " checked in full." : " checked.")
            : Terminal.count(left, "fault") + " in " + checked + ". " + advice(report));
    return lines;
  }

  private String advice(Report report) {
    if (report.findings().stream().anyMatch(each -> each.repairable() && !each.repaired())) {
      return "Try --repair" + (full ? " --full." : ".");
    }
    return "Put the pack back from a backup, or copy the file in again; else copy out what is left of it, and purge it.";
  }

  private static String describe(Affected file) {
    String path = file.path() == null ? "a file with no path" : file.path().toString();
    return path
        + (file.branch() == null ? "" : " on the branch '" + file.branch() + "'")
        + switch (file.where()) {
          case LIVE -> "";
          case VERSION -> " (version " + file.version() + ")";
          case DELETED -> " (deleted)";
          case SNAPSHOT -> " (in snapshot '" + file.snapshot() + "')";
          case PAST -> " (in a past state)";
        };
  }
}
