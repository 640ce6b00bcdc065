package io.vaultfs.command.space;

import io.vaultfs.command.Confirmation;
import io.vaultfs.command.Context;
import io.vaultfs.command.Needs;
import io.vaultfs.command.PlaceCommand;
import io.vaultfs.command.Terminal;
import io.vaultfs.command.UsageException;
import io.vaultfs.history.Chronology;
import io.vaultfs.maintenance.Maintenance;
import io.vaultfs.maintenance.Pruned;
import io.vaultfs.maintenance.Retention;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.text.Ages;
import io.vaultfs.text.Sizes;
import io.vaultfs.vault.Vault;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code vaultfs prune}. */
@Command(
    description = {
      "Drops old history from the whole vault, and gives its space back. Snapshots stay.",
      "With no option it keeps what the settings say."
    },
    footer = "  vaultfs prune --keep 3 --older-than 7d")
final class PruneCommand extends PlaceCommand {
  @Option(
      names = "--keep",
      paramLabel = "N",
      description = "Keep the last N versions of each file. Alone, it drops all its others.")
  private @Nullable Integer keep;

  @Option(
      names = "--older-than",
      paramLabel = "AGE",
      description = "Drop older versions, deleted files and past states. Such as 30d or 0s.")
  private @Nullable String age;

  @Mixin private Confirmation confirmation;

  @Override
  protected Needs needs() {
    return super.needs().writing(!confirmation.isDryRun());
  }

  @Override
  protected int run(Context context) {
    context.requireWholeVault("prune");
    Maintenance maintenance = context.vault().maintenance();
    Retention asked = retention(context.vault().settings());
    if (age == null) {
      context.vault().settings().warnings().forEach(context.terminal()::note);
    }
    Chronology chronology = context.history().timeline().spans().read();
    Duration pause = chronology.doubtfulPauses();
    if (!pause.isZero() && !asked.deleted().isZero()) {
      context
          .terminal()
          .note(
              "The vault was unused, or its clock ahead, for "
                  + Terminal.count(pause.toDays(), "day")
                  + ". So long a pause does not count towards an age.");
    } else if (chronology.doubt().filter(doubt -> !doubt.wentBack()).isPresent()
        && !asked.deleted().isZero()) {
      context
          .terminal()
          .note(
              "The clock is more than a week past the vault's last use. If it is wrong, or was then, history looks older than it is.");
    }
    Retention retention = confirmation.isNeeded() ? confirmed(asked, context) : asked;
    boolean dryRun = confirmation.isDryRun();
    Pruned pruned = maintenance.prune(retention, dryRun, context.progress());
    long freed = dryRun ? 0 : maintenance.collect(false, context.progress()).freedBytes();
    String summary =
        dryRun
            ? "Would drop " + describe(pruned) + "."
            : "Dropped " + describe(pruned) + ", and freed " + Sizes.format(freed) + ".";
    return report(
        context.terminal(),
        new Result(pruned.versions(), pruned.deletedFiles(), pruned.states(), freed),
        summary);
  }

  /**
   * Asks until the user has agreed to all that would go. Ages count from the start of the command,
   * so that what grows old or is deleted while the question stands is not dropped with it.
   */
  private Retention confirmed(Retention asked, Context context) {
    Vault vault = context.vault();
    Instant start = vault.now();
    Pruned agreed = new Pruned(0, 0, 0);
    while (true) {
      Pruned plan =
          vault
              .maintenance()
              .prune(longer(asked, Duration.between(start, vault.now())), true, context.progress());
      if (plan.versions() <= agreed.versions()
          && plan.deletedFiles() <= agreed.deletedFiles()
          && (plan.states() == 0 || !agreed.isNothing())) {
        return longer(asked, Duration.between(start, vault.now()));
      }
      confirmation.require(context.terminal(), "drop " + describe(plan) + " from the whole vault");
      agreed = plan;
    }
  }

  private static Retention longer(Retention retention, Duration elapsed) {
    Duration extra = elapsed.isNegative() ? Duration.ZERO : elapsed;
    return new Retention(
        retention.everyCommit().plus(extra),
        retention.hourly().plus(extra),
        retention.daily().plus(extra),
        retention.versions().plus(extra),
        retention.deleted().plus(extra),
        retention.lastVersions(),
        retention.sparesReaders());
  }

  private Retention retention(Settings settings) {
    int last = keep == null ? settings.get(Setting.KEEP_VERSIONS) : keep;
    if (last < 0) {
      throw new UsageException("--keep needs a number that is 0 or more");
    }
    String text = age;
    if (text != null) {
      return Retention.youngerThan(UsageException.check(() -> Ages.parseRetention(text)), last);
    }
    return keep == null
        ? Retention.of(settings)
        : Retention.of(settings).withOnlyLastVersions(last);
  }

  private static String describe(Pruned pruned) {
    return Terminal.count(pruned.versions(), "version")
        + ", "
        + Terminal.count(pruned.deletedFiles(), "deleted file")
        + " and "
        + Terminal.count(pruned.states(), "past state");
  }

  record Result(long versions, long deletedFiles, long states, long freedBytes) {}
}
