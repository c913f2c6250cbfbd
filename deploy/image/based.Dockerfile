# root/ holds the two programs with their own libraries, and the vertices' program. The base has
# whatever that needs, and a shell for the launchers.
FROM @base@
COPY root/ /opt/chromesh/
COPY launchers/ /
WORKDIR /
USER 65532:65532
ENTRYPOINT []
CMD ["chromesh", "--help"]
