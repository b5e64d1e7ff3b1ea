openapi: 3.0.3
info: { title: Users, version: "1" }
paths:
  /users/{name}:
    get:
      responses:
        "200": { description: The user. }
        "404": { description: No such user. }
