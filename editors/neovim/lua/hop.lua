local M = {}

-- The running servers, by their commands and folders.
local clients = {}

--- Attaches `hop lsp` to the current buffer, with any further `arguments`.
function M.attach(arguments)
  local cmd = vim.list_extend({ vim.g.hop_command or "hop", "lsp" }, arguments or {})
  for _, feature in ipairs(vim.g.hop_features or {}) do
    vim.list_extend(cmd, { "--features", feature })
  end
  if vim.fn.executable(cmd[1]) == 0 then
    vim.notify("hop: `" .. cmd[1] .. "` is not installed, or not on the PATH", vim.log.levels.WARN)
    return
  end
  local config = { name = "hop", cmd = cmd, root_dir = vim.fn.getcwd() }
  local key = vim.inspect(config)
  if not (clients[key] and vim.lsp.get_client_by_id(clients[key])) then
    -- Neovim before 0.8 has only `start_client`.
    local start = vim.lsp.start or vim.lsp.start_client
    clients[key] = start(config, { reuse_client = function() return false end })
  end
  if clients[key] then
    vim.lsp.buf_attach_client(0, clients[key])
  end
end

return M
