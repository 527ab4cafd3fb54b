<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trestle</groupId>
    <artifactId>trestle</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>model</artifactId>
  <description>What a constraint means, and how it prints.</description>

  <dependencies>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>fd-solver</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>real-solver</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>herbrand-store</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
