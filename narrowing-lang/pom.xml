<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trestle</groupId>
    <artifactId>trestle</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>narrowing-lang</artifactId>
  <description>The lazy functional-logic language.</description>

  <properties>
    <trestle.internal>false</trestle.internal>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>mediator</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.11.1</version>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.4.0</version>
    </dependency>
  </dependencies>
</project>
