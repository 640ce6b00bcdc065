<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.vaultfs</groupId>
    <artifactId>vaultfs</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>storage-s3</artifactId>
  <description>PackStore and source connector on an S3 bucket.</description>

  <dependencies>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>vfs-core</artifactId>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>s3</artifactId>
      <version>2.59.7</version>
      <exclusions>
        <exclusion>
          <groupId>software.amazon.awssdk</groupId>
          <artifactId>netty-nio-client</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>software.amazon.awssdk</groupId>
      <artifactId>apache5-client</artifactId>
      <version>2.59.7</version>
    </dependency>
  </dependencies>
</project>
