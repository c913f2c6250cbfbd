# root/ holds the two programs and the libraries that they load. Nothing is pulled.
FROM scratch
COPY root/ /
ENV PATH=/usr/bin LD_LIBRARY_PATH=/usr/lib
USER 65532:65532
CMD ["chromesh", "--help"]
