package io.vaultfs.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.rolling.RollingFileAppender;
import ch.qos.logback.core.rolling.RollingPolicyBase;
import ch.qos.logback.core.rolling.RolloverFailure;
import ch.qos.logback.core.rolling.SizeBasedTriggeringPolicy;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.status.NopStatusListener;
import ch.qos.logback.core.util.Duration;
import ch.qos.logback.core.util.FileSize;
import io.vaultfs.settings.Setting;
import io.vaultfs.support.HostFiles;
import io.vaultfs.text.Escapes;
import io.vaultfs.vault.Vault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sets logback up in code, which starts faster than XML. Nothing is logged until there is a vault.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  private static final long FILE_BYTES = 4L << 20;
  private static final int OLD_FILES = 3;

  @Override
  public ExecutionStatus configure(LoggerContext loggerContext) {
    loggerContext.getStatusManager().add(new NopStatusListener());
    loggerContext.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.OFF);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** Logs to a rotating file in the vault. A log that cannot be written stops nothing. */
  public static void into(Vault vault) {
    Path file = vault.folder().log();
    try {
      HostFiles.createFolder(requireNonNull(file.getParent()));
      if (!Files.exists(file)) {
        HostFiles.createFile(file);
      }
    } catch (IOException e) {
      return;
    }
    LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
    ch.qos.logback.classic.Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.addAppender(appender(context, file));
    // At lower levels these would write requests, and with them keys and file data.
    Stream.of("software.amazon", "org.apache.hc", "com.zaxxer")
        .forEach(library -> context.getLogger(library).setLevel(Level.ERROR));
    Runnable applyLevel =
        () -> root.setLevel(Level.toLevel(vault.settings().get(Setting.LOG_LEVEL)));
    applyLevel.run();
    vault.settings().onChange(applyLevel);
  }

  private static RollingFileAppender<ILoggingEvent> appender(LoggerContext context, Path file) {
    RollingFileAppender<ILoggingEvent> appender = new RollingFileAppender<>();
    appender.setContext(context);
    appender.setName("file");
    appender.setFile(file.toString());

    SizeBasedTriggeringPolicy<ILoggingEvent> trigger = new SizeBasedTriggeringPolicy<>();
    trigger.setContext(context);
    trigger.setMaxFileSize(new FileSize(FILE_BYTES));
    // By default it looks once a minute, in which a flood of errors could fill the disk.
    trigger.setCheckIncrement(Duration.buildByMilliseconds(0));
    trigger.start();

    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setContext(context);
    encoder.setCharset(UTF_8);
    encoder.setLayout(new Lines());
    encoder.start();

    appender.setRollingPolicy(new Rotation(file));
    appender.setTriggeringPolicy(trigger);
    appender.setEncoder(encoder);
    appender.start();
    return appender;
  }

  /** logback's own policies take the file's path as a pattern, which not every path can be. */
  private static final class Rotation extends RollingPolicyBase {
    private final Path file;

    Rotation(Path file) {
      this.file = file;
    }

    @Override
    public void rollover() {
      try {
        for (int age = OLD_FILES; age > 0; age--) {
          Path younger = age == 1 ? file : Path.of(file + "." + (age - 1));
          if (Files.exists(younger)) {
            Files.move(younger, Path.of(file + "." + age), StandardCopyOption.ATOMIC_MOVE);
          }
        }
        HostFiles.createFile(file);
      } catch (IOException e) {
        throw new RolloverFailure("cannot rotate " + file, e);
      }
    }

    @Override
    public String getActiveFileName() {
      return file.toString();
    }
  }

  /** Messages hold file names, so they are escaped. */
  private static final class Lines extends LayoutBase<ILoggingEvent> {
    @Override
    public String doLayout(ILoggingEvent event) {
      StringBuilder text = new StringBuilder();
      text.append(Instant.ofEpochMilli(event.getTimeStamp())).append(' ').append(event.getLevel());
      text.append(" [").append(event.getThreadName()).append("] ");
      text.append(Escapes.forTerminal(event.getFormattedMessage())).append('\n');
      if (event.getThrowableProxy() != null) {
        ThrowableProxyUtil.asString(event.getThrowableProxy())
            .lines()
            .forEach(
                line -> text.append("  ").append(Escapes.forTerminal(line.strip())).append('\n'));
      }
      return text.toString();
    }
  }
}
