<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trestle</groupId>
    <artifactId>trestle</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <!-- Users depend on the API by this name. -->
  <artifactId>mediator</artifactId>
  <description>The Java API.</description>

  <properties>
    <trestle.internal>false</trestle.internal>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>search</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
