package io.vaultfs.cli;

import io.vaultfs.command.UsageException;
import io.vaultfs.command.VaultCommand;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Refuses, for all commands, the words that parse but would be ignored or guessed at. */
final class Arguments {
  /** The label of a setting's or an attribute's value, which alone may be empty. */
  private static final String MAY_BE_EMPTY = "VALUE";

  /** The commands that cannot keep to a branch, or that take the branch as their argument. */
  private static final Set<String> WITHOUT_BRANCH =
      Set.of(
          "stats",
          "config set",
          "snapshot delete",
          "branch list",
          "branch merge",
          "branch delete",
          "prune",
          "gc",
          "compact",
          "source list",
          "source remove",
          "fsck",
          "backup",
          "adopt",
          "migrate");

  private Arguments() {}

  static void check(String name, CommandLine parser) {
    ParseResult parsed = parser.getParseResult();
    parsed.matchedArgs().stream().distinct().forEach(Arguments::checkValues);
    if (parsed.hasMatchedOption("--branch") && WITHOUT_BRANCH.contains(name)) {
      throw new UsageException(
          name.equals("branch merge")
              ? "a branch is merged into the one that it was made from; leave out --branch"
              : name + " works on the vault with all its branches; leave out --branch");
    }
    // A dry run is the same command line with one more option, and leaves the id unused.
    if (parser.getCommand() instanceof VaultCommand command
        && command.ignoresRequestId()
        && !parsed.hasMatchedOption("--dry-run")) {
      throw new UsageException(
          "this " + name + " changes no record, so it keeps no id; leave out --request-id");
    }
  }

  private static void checkValues(ArgSpec argument) {
    String label =
        argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
    if (argument.originalStringValues().contains("") && !label.equals(MAY_BE_EMPTY)) {
      throw new UsageException(label + " is empty; give it a value");
    }
    if (!argument.isMultiValue() && Set.copyOf(argument.typedValues()).size() > 1) {
      throw new UsageException(label + " is given twice, with different values; give it once");
    }
  }
}
