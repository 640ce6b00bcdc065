<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.vaultfs</groupId>
    <artifactId>vaultfs</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>storage-postgres</artifactId>
  <description>StorageBackend on PostgreSQL, for a vault that several hosts share.</description>

  <dependencies>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>vfs-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
      <version>7.1.0</version>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <version>42.7.15</version>
    </dependency>
  </dependencies>
</project>
