<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trestle</groupId>
    <artifactId>trestle</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <!-- The name "mediator" is taken: users get the Java API by it. -->
  <artifactId>mediator-core</artifactId>
  <description>Posts formulas to the three stores, and projects them across bridges.</description>

  <dependencies>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>model</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
