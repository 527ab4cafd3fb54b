<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.trestle</groupId>
    <artifactId>trestle</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>real-solver</artifactId>
  <description>Exact simplex and interval contraction.</description>

  <dependencies>
    <dependency>
      <groupId>dev.trestle</groupId>
      <artifactId>kernel</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.ojalgo</groupId>
      <artifactId>ojalgo</artifactId>
    </dependency>
  </dependencies>

  <!-- Commons Math 3 has no module name, and a module that requires one by its file's name should
       not be published. So the classes that are used go into this jar, in a package of its own. -->
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <compilerArgs combine.children="append">
            <arg>--add-reads=dev.trestle.real=ALL-UNNAMED</arg>
          </compilerArgs>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- The jar of the last build has them already. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
          </execution>
        </executions>
        <configuration>
          <artifactSet>
            <includes>
              <include>org.apache.commons:commons-math3</include>
            </includes>
          </artifactSet>
          <minimizeJar>true</minimizeJar>
          <relocations>
            <relocation>
              <pattern>org.apache.commons.math3</pattern>
              <shadedPattern>dev.trestle.shaded.math3</shadedPattern>
            </relocation>
          </relocations>
          <dependencyReducedPomLocation>${project.build.directory}/reduced-pom.xml</dependencyReducedPomLocation>
          <!-- The plugin drops any module descriptor, so ours is put back as a resource. -->
          <filters>
            <filter>
              <artifact>dev.trestle:real-solver</artifact>
              <excludes>
                <exclude>module-info.class</exclude>
              </excludes>
            </filter>
            <filter>
              <artifact>org.apache.commons:commons-math3</artifact>
              <excludes>
                <exclude>META-INF/MANIFEST.MF</exclude>
                <exclude>assets/**</exclude>
              </excludes>
            </filter>
          </filters>
          <transformers>
            <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
              <resource>module-info.class</resource>
              <file>${project.build.outputDirectory}/module-info.class</file>
            </transformer>
          </transformers>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
