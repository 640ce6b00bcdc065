package io.vaultfs.cli;

import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The help of each command, in roff. */
final class ManPages {
  private ManPages() {}

  static String title(String name) {
    return "vaultfs-" + name.replace(' ', '-');
  }

  static String overview() {
    StringBuilder page = start("vaultfs", Commands.SUMMARY);
    page.append(".SH SYNOPSIS\n.B vaultfs\nCOMMAND [OPTION...] [ARGUMENT...]\n.SH COMMANDS\n");
    for (String name : Commands.NAMES) {
      page.append(".TP\n.BR ")
          .append(escape(title(name)))
          .append(" (1)\n")
          .append(line(Commands.summary(name)));
    }
    return page.append(
            ".SH EXIT STATUS\n0 when done, 1 on a failure or a fault, and 2 for wrong usage.\n")
        .append(".SH SEE ALSO\nThe manual is in share/doc/vaultfs.\n")
        .toString();
  }

  static String of(String name) {
    CommandLine parser = Commands.parser(name);
    CommandSpec command = parser.getCommandSpec();
    StringBuilder page = start(title(name), Commands.summary(name));
    String synopsis =
        new CommandLine.Help(
                command, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
            .synopsis(0);
    page.append(".SH SYNOPSIS\n").append(line(synopsis.strip().replaceAll("\\s+", " ")));
    page.append(".SH DESCRIPTION\n")
        .append(line(String.join(" ", command.usageMessage().description())));
    page.append(".SH OPTIONS\n");
    command.positionalParameters().forEach(each -> item(page, each.paramLabel(), each));
    for (OptionSpec option : command.options()) {
      item(
          page,
          String.join(", ", option.names())
              + (option.arity().max() > 0 ? " " + option.paramLabel() : ""),
          option);
    }
    page.append(".SH EXAMPLE\n.nf\n");
    Stream.of(command.usageMessage().footer())
        .forEach(example -> page.append(line(example.strip())));
    return page.append(".fi\n.SH SEE ALSO\n.BR vaultfs (1)\n").toString();
  }

  private static StringBuilder start(String title, String summary) {
    return new StringBuilder(
            ".TH " + title.toUpperCase(Locale.ROOT) + " 1 \"\" vaultfs\n.ad l\n.SH NAME\n")
        .append(title)
        .append(" \\- ")
        .append(escape(summary))
        .append('\n');
  }

  private static void item(StringBuilder page, String label, ArgSpec argument) {
    page.append(".TP\n\\fB")
        .append(escape(label))
        .append("\\fR\n")
        .append(line(String.join(" ", argument.description())));
  }

  /** The first two characters keep a line that starts with a dot from being a request. */
  private static String line(String text) {
    return "\\&" + escape(text) + "\n";
  }

  private static String escape(String text) {
    return text.replace("\\", "\\e")
        .replace("-", "\\-")
        .replace("'", "\\(aq")
        .replace("~", "\\(ti");
  }
}
