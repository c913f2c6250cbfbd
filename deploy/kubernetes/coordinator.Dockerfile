# The input is too large for a ConfigMap, so the coordinator has an image of its own that holds it.
FROM @image@
COPY --chown=65532:65532 . /input/
