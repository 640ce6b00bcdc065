<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.vaultfs</groupId>
    <artifactId>vaultfs</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>storage-lmdb</artifactId>
  <description>StorageBackend on LMDB.</description>

  <dependencies>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>vfs-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.lmdbjava</groupId>
      <artifactId>lmdbjava</artifactId>
    </dependency>
  </dependencies>
</project>
