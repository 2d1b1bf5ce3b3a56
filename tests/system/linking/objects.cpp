// Virtual functions, templates, aliases and a constructor that runs before main.
struct Shape {
  int side;
  Shape(int side);
  virtual int area() const { return side; }
};

Shape::Shape(int side) : side(side) {}

template <int Factor> struct Scaled : Shape {
  using Shape::Shape;
  int area() const override { return Factor * side * side; }
};

static volatile int seed = 3;
Scaled<5> global(seed);
inline int uses = 1;

extern "C" unsigned long objects() {
  Scaled<2> local(seed + 1);
  const Shape *volatile shapes[] = {&global, &local};
  int (Shape::*volatile method)() const = &Shape::area;
  return shapes[0]->area() * 1000 + (shapes[1]->*method)() + uses++;
}
