<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trestle</groupId>
    <artifactId>trestle</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>search</artifactId>
  <description>Presolve, and the searches that solve a model.</description>

  <dependencies>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>mediator-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
