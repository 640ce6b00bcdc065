package io.vaultfs.storage.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.text.UrlParts;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.postgresql.ds.PGSimpleDataSource;

/**
 * A database and a schema in it, from a URL such as {@code postgres://USER@HOST/NAME?schema=NAME}.
 * The password is in PGPASSWORD or the password file, as with psql.
 */
record Address(
    String hosts, String database, String user, String schema, Map<String, String> options) {
  private static final List<String> SCHEMES = List.of("postgres", "postgresql", "jdbc:postgresql");
  private static final Pattern SCHEMA = Pattern.compile("[a-zA-Z_][\\w-]{0,62}");
  private static final Pattern HOSTS = Pattern.compile("[\\w.,:\\[\\]-]+");
  private static final List<String> OPTIONS =
      List.of("sslmode", "sslrootcert", "sslcert", "sslkey", "channelBinding");

  static Address parse(String text) {
    if (text.matches("(?is)[^/]*//[^/@]*:.*@.*|.*[?&][a-z]*password=.*")) {
      throw new VfsException(
          Reason.INVALID,
          "the database's URL must hold no password; put it in PGPASSWORD or ~/.pgpass");
    }
    UrlParts url =
        UrlParts.parse(text)
            .filter(parts -> SCHEMES.contains(parts.scheme()))
            .orElseThrow(Address::malformed);
    Map<String, String> options = new TreeMap<>(url.query());
    int at = url.authority().lastIndexOf('@');
    String hosts = url.authority().substring(at + 1);
    String user =
        take(
            options,
            "user",
            at < 0
                ? environment("PGUSER", System.getProperty("user.name"))
                : UrlParts.decode(url.authority().substring(0, at)));
    String schema = take(options, "schema", take(options, "currentSchema", "vaultfs"));
    if (!HOSTS.matcher(hosts).matches() || url.path().isEmpty()) {
      throw malformed();
    }
    if (!SCHEMA.matcher(schema).matches()) {
      throw new VfsException(
          Reason.INVALID, "a schema's name has up to 63 letters, digits, '_' and '-'");
    }
    for (String option : options.keySet()) {
      if (!OPTIONS.contains(option)) {
        throw new VfsException(
            Reason.INVALID,
            "the database's URL takes no '"
                + option
                + "'; it takes schema, user, "
                + String.join(", ", OPTIONS));
      }
    }
    return new Address(hosts, url.path(), user, schema, options);
  }

  private static VfsException malformed() {
    return new VfsException(Reason.INVALID, "write the database as postgres://USER@HOST:PORT/NAME");
  }

  private static String take(Map<String, String> options, String name, String otherwise) {
    return Objects.requireNonNullElse(options.remove(name), otherwise);
  }

  private static String environment(String name, String otherwise) {
    return Objects.requireNonNullElse(System.getenv(name), otherwise);
  }

  String quotedSchema() {
    return '"' + schema + '"';
  }

  /**
   * The driver falls back on the password file while it reads the URL, so the user is part of that.
   */
  PGSimpleDataSource dataSource() throws SQLException {
    PGSimpleDataSource source = new PGSimpleDataSource();
    try {
      source.setUrl(
          "jdbc:postgresql://"
              + hosts
              + "/"
              + database
              + "?user="
              + URLEncoder.encode(user, UTF_8));
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
    Optional.ofNullable(System.getenv("PGPASSWORD")).ifPresent(source::setPassword);
    Optional.ofNullable(System.getenv("PGSSLMODE")).ifPresent(source::setSslMode);
    for (Map.Entry<String, String> option : options.entrySet()) {
      source.setProperty(option.getKey(), option.getValue());
    }
    // A standby may lag, and what is read is taken for the present.
    source.setTargetServerType("primary");
    source.setApplicationName("vaultfs");
    source.setCurrentSchema(quotedSchema());
    source.setConnectTimeout(5);
    source.setSocketTimeout(10);
    source.setTcpKeepAlive(true);
    source.setPrepareThreshold(-1);
    return source;
  }

  @Override
  public String toString() {
    return "the database " + hosts + "/" + database;
  }
}
