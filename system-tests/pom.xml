<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.vaultfs</groupId>
    <artifactId>vaultfs</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>system-tests</artifactId>
  <description>Tests that need several modules, real stores or real mounts.</description>

  <dependencies>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>daemon</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>storage-lmdb</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>storage-sqlite</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>storage-postgres</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.vaultfs</groupId>
      <artifactId>storage-s3</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.30.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Most tests spend much of their time waiting. -->
          <forkCount>2</forkCount>
          <runOrder>alphabetical</runOrder>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
