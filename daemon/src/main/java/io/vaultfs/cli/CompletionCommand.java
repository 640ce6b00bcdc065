package io.vaultfs.cli;

import io.vaultfs.command.Client;
import io.vaultfs.command.LocalCommand;
import io.vaultfs.command.UsageException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code vaultfs completion}. */
@Command(
    description = "Prints the completion script for a shell. The package installs both.",
    footer = "  source <(vaultfs completion bash)")
final class CompletionCommand extends LocalCommand {
  @Parameters(paramLabel = "SHELL", description = "bash or zsh.")
  private String shell;

  @Override
  public int start(Client client) {
    String script =
        switch (shell) {
          case "bash" -> Completions.bash();
          case "zsh" -> Completions.zsh();
          default ->
              throw new UsageException(
                  "there is no completion for '" + shell + "'; there are: bash, zsh");
        };
    return report(client.terminal(), script, () -> client.terminal().printOwnText(script));
  }
}
