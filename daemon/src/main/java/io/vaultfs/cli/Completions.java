package io.vaultfs.cli;

import io.vaultfs.daemon.Adapters;
import io.vaultfs.settings.Setting;
import io.vaultfs.vault.Backends;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;

/** Scripts that complete commands, options and settings, and file names everywhere else. */
final class Completions {
  private Completions() {}

  static String bash() {
    StringBuilder cases = new StringBuilder();
    for (String group : groups()) {
      cases.append(
          "    '%s') members='%s' ;;\n"
              .formatted(group, String.join(" ", Commands.members(group))));
    }
    for (String name : Commands.NAMES) {
      String options =
          options(name).stream()
              .flatMap(option -> Stream.of(option.names()))
              .collect(Collectors.joining(" "));
      cases.append("    '%s'*) options='%s' ;;\n".formatted(name + " ", options));
    }
    return """
        # shellcheck shell=bash
        _vaultfs() {
          local before="${COMP_WORDS[*]:1:COMP_CWORD-1}" word=${COMP_WORDS[COMP_CWORD]} members='' options=''
          case "$before " in
        %s  esac
          case "$before " in
        %s  esac
          [[ $word != -* ]] || members=${options:---help}
          mapfile -t COMPREPLY < <(compgen -W "$members" -- "$word")
        }
        complete -o default -F _vaultfs vaultfs
        """
        .formatted(
            cases.toString().replace("') members", " ') members"), valueCases("members='%s'"));
  }

  static String zsh() {
    StringBuilder cases = new StringBuilder();
    for (String group : groups()) {
      String members =
          Commands.members(group).stream()
              .map(member -> described(member, Commands.summary((group + " " + member).strip())))
              .collect(Collectors.joining(" "));
      cases.append("  '%s ') members=(%s) ;;\n".formatted(group, members));
    }
    for (String name : Commands.NAMES) {
      String options =
          options(name).stream()
              .map(
                  option -> described(option.longestName(), String.join(" ", option.description())))
              .collect(Collectors.joining(" "));
      cases.append("  '%s '*) flags=(%s) ;;\n".formatted(name, options));
    }
    return """
        #compdef vaultfs
        local before="${words[2,CURRENT-1]}"
        local -a members flags
        case "$before " in
        %sesac
        case "$before " in
        %sesac
        if [[ $PREFIX == -* ]]; then
          _describe option flags
        elif (( $#members )); then
          _describe word members
        else
          _files
        fi
        """
        .formatted(cases, valueCases("members=(%s)"));
  }

  /** For the places where only certain words will do. */
  private static String valueCases(String assignment) {
    Map<String, List<String>> values = new TreeMap<>();
    values.put("*' --adapter '", Adapters.NAMES);
    values.put("*' --backend '", Backends.names());
    values.put("'config get ' | 'config set '", Setting.ALL.stream().map(Setting::key).toList());
    values.put("'completion '", List.of("bash", "zsh"));
    StringBuilder cases = new StringBuilder();
    values.forEach(
        (pattern, words) ->
            cases.append(
                "    %s) %s ;;\n"
                    .formatted(pattern, assignment.formatted(String.join(" ", words)))));
    return cases.toString();
  }

  /** The empty one first, which stands for the command line's start. */
  private static List<String> groups() {
    return Stream.concat(Stream.of(""), Commands.members("").stream().filter(Commands::isGroup))
        .toList();
  }

  private static List<OptionSpec> options(String name) {
    return Commands.parser(name).getCommandSpec().options();
  }

  private static String described(String word, String description) {
    return "'" + word + ":" + description.replace("'", "'\\''") + "'";
  }
}
