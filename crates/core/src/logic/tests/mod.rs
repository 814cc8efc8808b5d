mod agreement;
mod cases;
mod literal;
