local t = {}

function t.open(name, lines)
  vim.fn.writefile(lines, name)
  vim.cmd.edit({ name, bang = true })
end

function t.eventually(what, condition)
  assert(vim.wait(60000, condition, 20), "timed out waiting for " .. what)
  return condition()
end

function t.same(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. " is not " .. vim.inspect(expected))
end

function t.has(text, part)
  assert(text:find(part, 1, true), ("%q is not in %q"):format(part, text))
end

function t.warnings()
  return vim.tbl_map(function(found)
    return found.code
  end, vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } }))
end

function t.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

--- The text of another window, once one holds `part`.
function t.window_with(part)
  return t.eventually("a window with " .. part, function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      local text = t.text(vim.api.nvim_win_get_buf(window))
      if window ~= vim.api.nvim_get_current_win() and text:find(part, 1, true) then
        return text
      end
    end
  end)
end

return function(script)
  local passed, failure = xpcall(assert(loadfile(script)), debug.traceback, t)
  if passed then
    io.stdout:write("passed")
    vim.cmd("qall!")
  else
    io.stderr:write(failure)
    vim.cmd("cquit")
  end
end
