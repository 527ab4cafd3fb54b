<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trestle</groupId>
    <artifactId>trestle</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>formats</artifactId>
  <description>Readers of FlatZinc, MPS and LP files.</description>

  <properties>
    <trestle.internal>false</trestle.internal>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>mediator</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
