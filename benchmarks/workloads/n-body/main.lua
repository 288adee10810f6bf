local sqrt = math.sqrt

local function body(x, y, z, vx, vy, vz, mass)
  return { x = x, y = y, z = z, vx = vx, vy = vy, vz = vz, mass = mass }
end

local function advance(bodies, dt)
  local n = #bodies
  for i = 1, n do
    local a = bodies[i]
    for j = i + 1, n do
      local b = bodies[j]
      local dx, dy, dz = a.x - b.x, a.y - b.y, a.z - b.z
      local squared = dx * dx + dy * dy + dz * dz
      local pull = dt / (squared * sqrt(squared))
      local toward, back = b.mass * pull, a.mass * pull
      a.vx, a.vy, a.vz = a.vx - dx * toward, a.vy - dy * toward, a.vz - dz * toward
      b.vx, b.vy, b.vz = b.vx + dx * back, b.vy + dy * back, b.vz + dz * back
    end
  end
  for i = 1, n do
    local a = bodies[i]
    a.x, a.y, a.z = a.x + dt * a.vx, a.y + dt * a.vy, a.z + dt * a.vz
  end
end

local bodies = {
  body(0, 0, 0, 0, 0, 0, 39.5),
  body(5.2, 0, 0.1, 0, 2.75, 0, 0.038),
  body(0, 9.5, -0.3, -2.04, 0, 0, 0.011),
  body(-19.2, 0, 0.2, 0, -1.43, 0, 0.0017),
  body(0, -30.1, 0.5, 1.15, 0, 0, 0.002),
}
for _ = 1, 5000000 do advance(bodies, 0.001) end
for _, a in ipairs(bodies) do print(string.format("%.2f %.2f", a.x, a.y)) end
