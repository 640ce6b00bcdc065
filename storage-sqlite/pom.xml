<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.vaultfs</groupId>
    <artifactId>vaultfs</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>storage-sqlite</artifactId>
  <description>StorageBackend on SQLite.</description>

  <dependencies>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>vfs-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
    </dependency>
  </dependencies>
</project>
